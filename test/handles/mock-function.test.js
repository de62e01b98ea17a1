// test/consumers/projects/clients/mocks.test.js compares these methods with those of Jest and Vitest.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { clearAll, fakeAll, fakeFn, fakeObject, faker, isolate, PASS, restoreEach, scope } from 'fakethrough';
import { forbidLeaks, refuses, runAndCollect } from '../support/helpers.js';

forbidLeaks();

test("on a handle's spy, an implementation's error reaches the caller, and its recursive calls are intercepted", () => {
  const api = { get: () => 'real' };
  const { spy } = faker(api, 'get', PASS);
  spy.mockImplementation((depth) => (depth ? `${api.get(depth - 1)}!` : 'fake'));
  assert.equal(api.get(2), 'fake!!');
  spy.mockImplementationOnce(() => JSON.parse('{'));
  assert.throws(api.get, SyntaxError);
  spy.mockRestore();
  assert.equal(api.get(), 'real');
});

test('a saved mock.calls stays live, but args is a copy', () => {
  const fn = fakeFn();
  const [held, { args }] = [fn.mock.calls, fn];
  fn(1);
  assert.deepEqual([held, args], [[[1]], []]);
});

test("a dummy over the runner's mock shows its calls, and a dummy over any other function is not a mock", (t) =>
  scope(() => {
    const api = { get: t.mock.fn(), put() {} };
    fakeAll(api, { get: 1, put: 2 });
    api.get('a');
    assert.deepEqual([api.get.mock.callCount(), api.get.mock.calls[0].arguments], [1, ['a']]);
    assert.deepEqual([api.put.mock, api.put._isMockFunction], [undefined, undefined]);
  }));

test('clearAll clears the call history of doubles and of active fakes, and keeps their return values', () =>
  scope(() => {
    const [api, all] = [{ get() {} }, { put() {} }];
    const [fn, client] = [fakeFn(1), fakeObject({}, { otherwise: 2 })];
    const records = [fn, client.user.find, faker(api, 'get', 3), fakeAll(all, { put: 4 }).fakes.put];
    const callAll = () => [fn(), client.user.find(), api.get(), all.put()];
    callAll();
    clearAll();
    assert.deepEqual(callAll(), [1, 2, 3, 4]);
    assert.deepEqual(
      records.map(({ calls }) => calls.length),
      [1, 1, 1, 1],
    );
  }));

test('clearAll keeps no double alive', () => {
  const source = `import { fakeFn } from 'fakethrough';
    const refs = (() => { const argument = {}; fakeFn()(argument); return [new WeakRef(argument)]; })();`;
  assert.equal(runAndCollect(source, 'console.log(refs[0].deref())'), 'undefined');
});

test('restoreEach clears before each test only if it is told to', () => {
  for (const [options, left] of [
    [undefined, 1],
    [{ clear: true }, 0],
  ]) {
    const fn = fakeFn();
    fn();
    restoreEach({ beforeEach: (hook) => hook(), afterEach: (hook) => hook() }, options);
    assert.equal(fn.calls.length, left);
  }
  refuses(() => restoreEach({ beforeEach() {}, afterEach() {} }, { clear: 1 }), 'INVALID_ARGUMENT', /clear/);
});

test("record: 'copy' records the arguments as they were, and passes the caller's own objects on", () => {
  const fn = fakeFn((given) => given, { record: 'copy' });
  const url = new URL('http://shop.invalid');
  const build = () => {
    const value = { list: [[1]], map: new Map([['a', { n: 1 }]]), set: new Set([1]), date: new Date(5), url };
    return Object.assign(value, { self: value });
  };
  const given = build();
  assert.equal(fn(given), given);
  given.list[0].pop();
  given.map.get('a').n++;
  given.set.clear();
  given.date.setTime(6);
  const [[kept]] = fn.args;
  assert.deepEqual(kept, build());
  assert.ok(kept.self === kept && kept.url === url);
  let deep = [];
  for (let depth = 0; depth < 50_000; depth++) deep = [deep];
  fn(deep);
  assert.notEqual(fn.args[1][0][0], deep[0]);
});

test('mock.calls is one array, which a test may edit or replace', () => {
  const fn = fakeFn();
  fn(1);
  fn(2);
  assert.deepEqual([fn.mock.calls.shift(), fn.mock.calls.shift(), fn.mock.lastCall], [[1], [2], undefined]);
  fn(3);
  assert.deepEqual(fn.mock.calls, [[3]]);
  fn.mock.calls.length = 0;
  assert.deepEqual(fn.mock.calls, []);
  fn.mock.calls = [['given']];
  fn(4);
  assert.deepEqual(fn.mock.calls, [['given'], [4]]);
});

test("record: 'copy' copies the Date of fake timers, and keeps an argument that cannot be inspected", () => {
  const fn = fakeFn(1, { record: 'copy' });
  // This is how @sinonjs/fake-timers, which Jest and Vitest use too, defines its Date.
  const date = new (class ClockDate extends Date {
    static isFake = true;
  })(5);
  const hostile = new Proxy({}, { get: () => assert.fail('read') });
  const { proxy: revoked, revoke } = Proxy.revocable({}, {});
  revoke();
  fn(date, { hostile }, revoked);
  date.setTime(9);
  const [[keptDate, holder, keptRevoked]] = fn.args;
  assert.deepEqual([+keptDate, holder.hostile === hostile, keptRevoked === revoked], [5, true, true]);
});

test('undefined is a return value for one call, but is not an implementation', () =>
  scope(() => {
    const fn = fakeFn(5).mockReturnValueOnce(undefined).mockImplementationOnce(undefined);
    assert.deepEqual([fn(), fn(), fakeFn().getMockImplementation()], [undefined, 5, undefined]);
  }));

test('clearing a mock also clears the calls that a fake over it has shown', () =>
  scope(() => {
    const send = fakeFn();
    const mailer = { send };
    faker(mailer, 'send', 'sent');
    mailer.send(1);
    send.mockClear();
    mailer.send(2);
    assert.deepEqual(mailer.send.mock.calls, [[2]]);
  }));

test("mockReset in an isolate removes that isolate's answers, and keeps the shared ones", () =>
  scope(() => {
    const fn = fakeFn('first').mockReturnValue('shared');
    isolate(() => {
      fn.mockReturnValue('private');
      fn.mockReset();
      assert.equal(fn(), 'shared');
    });
    assert.equal(fn(), 'shared');
  }));

test('mockReturnValue(undefined) sets an implementation, which returns undefined', () =>
  scope(() => {
    const implementation = fakeFn(5).mockReturnValue(undefined).getMockImplementation();
    assert.equal(implementation(), undefined);
  }));

test("a tool can assign _isMockFunction, as it can on Jest's mocks", () => {
  const fn = fakeFn();
  fn._isMockFunction = false;
  assert.equal(fn._isMockFunction, false);
});
