import * as library from 'fakethrough';
import { assert, expect, test, vi } from 'vitest';
import check from './check.cjs';
import checkSpy from './spy.cjs';

test('its complaints are no decline', () =>
  check(library, [
    ...check.ofExpect(expect),
    (text) => expect(text).toMatchInlineSnapshot(`"hello"`),
    (text) => expect({ text }).toMatchInlineSnapshot({ text: 1 }, `{}`),
    (text) => expect(text).not.toMatchSnapshot(),
    (text) => expect(text).toThrowErrorMatchingInlineSnapshot(`"hello"`),
    (text) => expect(text).toBeNothing(),
    (text) => assert.equal(text, 1),
    () => expect.unreachable(),
    () => vi.spyOn({}, 'absent'),
  ]));

test('its matchers take a spy', () => checkSpy(library, expect, vi));
test('its matchers take a fakeFn', () => checkSpy.ofFakeFn(library, expect));
test('its matchers see the calls of a fake over a vi.fn', () => checkSpy.overMock(library, expect, vi));
test('mock.calls and a returned promise work as in a vi.fn', () => checkSpy.likeMock(library, expect, vi));
