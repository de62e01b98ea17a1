const library = require('fakethrough');
const check = require('./check.cjs');

// A snapshot that differs is not among them: Jest fails the test for it without throwing.
test('its complaints are no decline', () =>
  check(library, [
    ...check.ofExpect(expect),
    (text) => expect(text).not.toMatchSnapshot(),
    (text) => expect(text).toMatchInlineSnapshot(1, 2),
    (text) => expect(text, 'a message'),
    () => jest.spyOn({}, 'absent'),
  ]));

test('its matchers take a spy', () => require('./spy.cjs')(library, expect, jest));
test('its matchers take a fakeFn', () => require('./spy.cjs').ofFakeFn(library, expect));
test('its matchers see the calls of a fake over a jest.fn', () => require('./spy.cjs').overMock(library, expect, jest));
test('mock.calls works as in a jest.fn', () => require('./spy.cjs').likeMock(library, expect, jest));
