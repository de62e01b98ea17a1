import assert from 'node:assert/strict';
import { EventEmitter } from 'node:events';
import { test } from 'node:test';
import {
  activeFakes,
  configure,
  fakeAll,
  fakeFn,
  fakeInstance,
  faker,
  isolate,
  mapping,
  PASS,
  REMOVE,
  REST,
  rejects,
  resolves,
  scope,
  sequence,
  throws,
} from 'fakethrough';
import { forbidLeaks, refuses, run, runAndCollect } from '../support/helpers.js';

forbidLeaks();

const boom = new Error('boom');
const raise = () => {
  throw boom;
};

test('a fakeFn records its calls, returns undefined by default, and is not listed as an active fake', () => {
  const [next, add] = [fakeFn(), fakeFn((a, b) => a + b)];
  assert.deepEqual([next.call('me', 1), add(1, 2), add.length, fakeFn(5)(), activeFakes()], [undefined, 3, 2, 5, []]);
  assert.deepEqual([next.calls, add.args], [[{ args: [1], thisArg: 'me', by: 'fake', result: undefined }], [[1, 2]]]);
  next.clear();
  assert.deepEqual(next.args, []);
});

test('an error in a fakeFn reaches the caller, and PASS throws DECLINED, whatever the defaults are', async (t) => {
  const earlier = configure({ propagate: false, verify: true, copies: true });
  t.after(() => configure(earlier));
  assert.throws(fakeFn(raise), boom);
  await assert.rejects(fakeFn(async () => raise())(), boom);
  refuses(fakeFn(PASS), 'DECLINED', /^fakeFn\(\) did not handle/);
  refuses(() => fakeFn(mapping({ a: 1 }))('b'), 'DECLINED', /\('b'\).*'a'/);
  await assert.rejects(fakeFn(async () => PASS)(), { code: 'DECLINED' });
});

test('a fakeFn can call itself, and behaves the same inside and outside an isolate', () => {
  const count = isolate(() => fakeFn((left) => (left ? count(left - 1) + 1 : 0)));
  assert.deepEqual([count(2), count.args], [2, [[2], [1], [0]]]);
});

test('the mock property shows instances, and how the returned promises have settled', async () => {
  const Maker = fakeFn();
  assert.deepEqual(Maker.mock.instances.concat(new Maker(), Maker.call('me') ?? 'me'), Maker.mock.instances);
  const load = fakeFn(
    sequence(
      resolves(1),
      async () => 2,
      rejects(3),
      async () => throws(4),
      5,
      throws(6),
      new Promise(() => {}),
    ),
  );
  const pending = [1, 2, 3, 4, 5, 6, 7].map(async () => load());
  await Promise.allSettled(pending.slice(0, 6));
  const settled = load.mock.settledResults.map(({ type, value }) => `${type} ${value}`).join();
  assert.equal(settled, 'fulfilled 1,fulfilled 2,rejected 3,rejected 4,fulfilled 5,rejected 6,incomplete undefined');
});

test('tracking a promise does not hide its unhandled rejection', () => {
  const source = new URL('fixtures/watching-hides-no-unhandled.js', import.meta.url);
  assert.deepEqual(run(source).split('\n').sort(), ['1', '2', '3']);
});

test('an unreferenced fakeFn is garbage collected, and so is a restored answer', () => {
  const source = `
    import { fakeFn } from 'fakethrough';
    const kept = fakeFn();
    const refs = scope(() => [new WeakRef(fakeFn(() => 1)), new WeakRef(kept.answer(1))]);`;
  assert.equal(runAndCollect(source, 'console.log(kept())'), 'undefined');
});

class Store extends EventEmitter {
  #rows = assert.fail('the constructor ran');
  get size() {
    return this.#rows.length;
  }
  set size(_) {
    assert.fail('a setter ran');
  }
  find() {}
  save() {}
}

test('a fakeInstance is an instance whose methods are each a fakeFn, and none of whose code runs', () => {
  const store = fakeInstance(Store, { find: ['ada'], onSave: () => 'saved', name: 'users' });
  assert.ok(store instanceof Store);
  assert.deepEqual([store.find(1), store.onSave(), store.name, store.size], [['ada'], 'saved', 'users', undefined]);
  assert.deepEqual([store.find.args, store.onSave.args, store.constructor], [[[1]], [[]], Store]);
  store.size = 2;
  refuses(() => store.emit('x'), 'DECLINED', /^fakeInstance\(Store\) has no fake for the call emit\('x'\)/);
  assert.equal(
    scope(() => store.save.answer('once') && store.save()),
    'once',
  );
  refuses(store.save, 'DECLINED');
  const quiet = fakeInstance(Store, { size: 3 }, { otherwise: undefined });
  assert.deepEqual([quiet.save(), quiet.size, quiet.save.calls.length, store.save.calls.length], [undefined, 3, 1, 2]);
});

test('bad input throws', () => {
  for (const type of [undefined, {}, () => {}, function plain() {}, function* rows() {}]) {
    refuses(() => fakeInstance(type), 'INVALID_ARGUMENT', /needs a class.*partial/);
  }
  for (const attempt of [
    () => fakeInstance(Store, []),
    () => fakeInstance(Store, { find: REMOVE }),
    () => fakeInstance(Store, {}, { otherwise: REST }),
    () => fakeFn(REMOVE),
    () => fakeFn(1, { verify: true }),
    () => fakeFn(1, { record: false }).args,
    () => fakeFn().answer(),
  ]) {
    refuses(attempt, 'INVALID_ARGUMENT');
  }
});

test('the error for a failed attempt to create a double suggests fakeFn and fakeObject', () => {
  const attempts = [
    () => faker(() => {}, undefined),
    () => faker({}, 'next', undefined),
    () => fakeAll({}, { find: [] }),
    () => scope(() => faker({ next() {} }, 'next', undefined).spy()),
  ];
  for (const attempt of attempts) assert.throws(attempt, /fakeFn\(\)/);
});

test('the instances of a fake class inherit what is put on the prototype of the fakeFn, and the class is left alone', () => {
  class Client {
    own = () => this.extra;
    send() {}
  }
  const Made = fakeFn(Client);
  assert.deepEqual(new Made(), Object.assign(new Client(), { own: Made.calls[0].result.own }));
  Made.prototype.extra = 1;
  const made = new Made();
  assert.deepEqual(
    [made.own(), made.send, made instanceof Made, new Client().extra],
    [1, Client.prototype.send, true, undefined],
  );
});

test('its methods work when they are detached, keep their identity, and can be replaced', () => {
  const fn = fakeFn();
  const { mockClear, once } = fn;
  assert.deepEqual([once('first')(), mockClear(), fn.args, fn.mockClear], ['first', fn, [], mockClear]);
  fn.mockReset = 'replaced';
  assert.deepEqual([fn.mockReset, Object.keys(fn), typeof fakeFn().mockReset], ['replaced', [], 'function']);
  assert.equal(new Proxy(fn, {}).mock, fn.mock);
});

test('the statics of a fake class do not hide its own methods', () => {
  const Emitter = fakeFn(EventEmitter);
  assert.deepEqual([Emitter.once === EventEmitter.once, Emitter.on.name.includes('on')], [false, true]);
});

test('as on a real instance, only the fields of a fakeInstance are enumerable', () => {
  assert.deepEqual(Object.keys(fakeInstance(Store, { find: 1, name: 'users', onSave() {} })), ['name', 'onSave']);
});

test("a fakeInstance's keys are in the order that they were given, even if one is a getter of the class", () => {
  assert.deepEqual(Object.keys(fakeInstance(Store, { name: 'users', size: 3 })), ['name', 'size']);
});
