import assert from 'node:assert/strict';
import { test } from 'node:test';
import { fakeProps, faker, PASS, REMOVE, scope } from 'fakethrough';
import { descriptors, forbidLeaks, refuses } from '../support/helpers.js';

forbidLeaks();

test('keys are set, added and removed in one call, and come back in their order', () => {
  const run = () => 'as it is';
  const target = { a: 1, b: 2, c: 3, d: 4 };
  const handle = fakeProps(target, { b: REMOVE, a: run, c: undefined, e: 5 });
  assert.deepEqual(target, { a: run, c: undefined, d: 4, e: 5 });
  handle.restore();
  assert.equal(JSON.stringify(target), '{"a":1,"b":2,"c":3,"d":4}');
});

test('a Map takes an object or a Map of values', () => {
  const key = {};
  const target = new Map().set('a', 1).set(key, 2).set('c', 3);
  const before = [...target];
  scope(() => {
    fakeProps(target, { a: REMOVE, d: 4 });
    fakeProps(target, new Map().set(key, undefined));
    assert.deepEqual([...target.values()], [undefined, 3, 4]);
  });
  assert.deepEqual([...target], before);
});

test('fakeProps sets read-only properties and adds globals', () => {
  const before = Object.getOwnPropertyDescriptor(process, 'platform');
  scope(() => {
    fakeProps(process, { platform: 'aix' });
    fakeProps(globalThis, { __DEV__: true, structuredClone: REMOVE });
    assert.deepEqual([process.platform, globalThis.__DEV__, 'structuredClone' in globalThis], ['aix', true, false]);
  });
  assert.deepEqual(Object.getOwnPropertyDescriptor(process, 'platform'), before);
  assert.deepEqual(['__DEV__' in globalThis, structuredClone(1)], [false, 1]);
});

test('named keys are put back whatever the test did, and other changes stay', () => {
  const target = { a: 1, b: 2, other: 3 };
  scope(() => {
    fakeProps(target, { a: 10, b: 20, c: 30 });
    Object.assign(target, { a: 11, c: 31, other: 4 });
    delete target.b;
  });
  assert.deepEqual(target, { a: 1, b: 2, other: 4 });
});

for (const [kind, make, change] of [
  [
    'an object',
    (entries) => Object.fromEntries(entries),
    (target, key, value) => (value ? Reflect.set(target, key, value) : delete target[key]),
  ],
  [
    'a Map',
    (entries) => new Map(entries),
    (target, key, value) => (value ? target.set(key, value) : target.delete(key)),
  ],
]) {
  test(`snapshot and clear undo every change to ${kind}`, () => {
    const entries = Object.entries({ a: 1, b: 2, c: 3 });
    for (const [options, inside] of [
      [{ snapshot: true }, { a: 1, b: 20, c: 3 }],
      [{ clear: true }, { b: 20 }],
    ]) {
      const target = make(entries);
      const handle = fakeProps(target, { b: 20 }, options);
      assert.deepEqual(target, make(Object.entries(inside)));
      change(target, 'a', undefined);
      change(target, 'c', 30);
      change(target, 'd', 40);
      handle.restore();
      assert.deepEqual(target instanceof Map ? [...target] : Object.entries(target), entries);
    }
  });
}

test('a snapshot neither brings back an older fake nor removes a newer one', () => {
  const target = { a: 1, gone: 2 };
  const older = fakeProps(target, { a: 'older', gone: REMOVE, added: 'older' });
  const snapshot = fakeProps(target, {}, { snapshot: true });
  target.stray = 'test';
  const newer = fakeProps(target, { stray: 'newer', fresh: 'newer' });
  older.restore();
  snapshot.restore();
  assert.deepEqual(target, { a: 1, gone: 2, stray: 'newer', fresh: 'newer' });
  newer.restore();
  assert.deepEqual(target, { a: 1, gone: 2 });
});

test('an added key that cannot be deleted does not stop a snapshot', () => {
  const target = { a: 1 };
  const handle = fakeProps(target, { a: 2 }, { snapshot: true });
  Object.assign(Object.defineProperty(Object.assign(target, { b: 1 }), 'stuck', { value: 1 }), { c: 1 });
  assert.throws(handle.restore, { code: 'RESTORE_FAILED', message: /'stuck'/ });
  assert.deepEqual(Reflect.ownKeys(target), ['a', 'stuck']);
});

test('values stack with faker', () => {
  const target = { run: () => 'real' };
  const before = descriptors(target);
  const under = faker(target, 'run', 'under');
  const value = fakeProps(target, { run: () => 'value' });
  const over = faker(target, 'run', PASS);
  assert.equal(target.run(), 'value');
  value.restore();
  assert.equal(target.run(), 'under');
  under.restore();
  assert.deepEqual([target.run(), over.calls.length], ['real', 3]);
  over.restore();
  assert.deepEqual(descriptors(target), before);
});

test('an array gets its length and its elements back', () => {
  const list = ['a', 'b'];
  for (const [install, inside] of [
    [() => fakeProps(list, { 2: 'c' }), ['a', 'b', 'c']],
    [() => fakeProps(list, { length: 1 }), ['a']],
    [() => fakeProps(list, {}, { clear: true }), []],
    [() => faker(list, 'length', 0), []],
    [() => faker(list, 0, 'x'), ['x', 'b']],
  ]) {
    const handle = install();
    assert.deepEqual([...list], inside);
    handle.restore();
    assert.deepEqual(list, ['a', 'b']);
  }
});

test('a failed install keeps its own error, also when it cannot be rolled back', () => {
  const held = { first: 1, second: 2 };
  const defineProperty = (_, key, state) =>
    Reflect.defineProperty(state.value === 'last' ? Object.freeze(held) : held, key, state);
  const target = new Proxy(held, { defineProperty });
  refuses(() => fakeProps(target, { first: 0, second: 'last' }), 'LOCKED', /'second'/);
});

test('one bad key leaves the others untouched', () => {
  const target = Object.defineProperties(Object.create({ inherited: 1 }), {
    open: { value: 1, configurable: true, enumerable: true },
    locked: { value: 2, enumerable: true },
    sealed: { value: 3, writable: true },
  });
  const before = descriptors(target);
  refuses(() => fakeProps(target, { open: 0, locked: 0 }), 'LOCKED', /'locked'/);
  refuses(() => fakeProps(target, { open: 0, sealed: REMOVE }), 'LOCKED', /'sealed'/);
  refuses(() => fakeProps(target, { open: 0, inherited: REMOVE }), 'NO_EFFECT', /inherited/);
  refuses(() => fakeProps(target, {}, { clear: true }), 'LOCKED', /'locked'/);
  refuses(() => fakeProps(target, { open: 0 }, { snapshots: true }), 'INVALID_ARGUMENT', /'snapshot'/);
  for (const values of [undefined, 'open', ['open']]) refuses(() => fakeProps(target, values), 'INVALID_ARGUMENT');
  refuses(() => fakeProps(new WeakMap(), new Map([[{}, 1]])), 'INVALID_ARGUMENT', /keys/);
  refuses(() => fakeProps(null, {}), 'INVALID_ARGUMENT', /target/);
  refuses(() => fakeProps(Object.seal({}), { added: 1 }), 'LOCKED');
  assert.deepEqual(descriptors(target), before);
});
