// Targets that take an assignment, and misreport or mishandle a descriptor.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { fakeProps, faker, mapping, scope } from 'fakethrough';
import { forbidLeaks, refuses } from '../support/helpers.js';

forbidLeaks();

const real = () => 'real';
const set = (held, key, value) => Reflect.set(held, key, value);
const noDefining = { defineProperty: () => assert.fail('use assignment'), set };

const targets = {
  'a Proxy that describes what it serves as undefined'() {
    const served = { save: real, count: 0 };
    const getOwnPropertyDescriptor = () => ({ writable: true, enumerable: true, configurable: true });
    return new Proxy(
      {},
      {
        get: (held, key) => (key in held ? held : served)[key],
        getOwnPropertyDescriptor,
        ownKeys: () => Object.keys(served),
      },
    );
  },
  'a Proxy that refuses a descriptor': () => new Proxy({ save: real, count: 0 }, noDefining),
  'the same, with inherited members': () => new Proxy(Object.create({ save: real, count: 0 }), noDefining),
  'a Proxy that wraps the functions that it is given'() {
    const wrap = (value) => (typeof value === 'function' && value !== real ? (...args) => value(...args) : value);
    return new Proxy(
      { save: real, count: 0 },
      { ...noDefining, set: (held, key, value) => set(held, key, wrap(value)) },
    );
  },
  'a Proxy that takes no getter'() {
    const defineProperty = (held, key, given) => 'value' in given && Reflect.defineProperty(held, key, given);
    return new Proxy({ save: real, count: 0 }, { defineProperty });
  },
};

for (const [name, make] of Object.entries(targets)) {
  test(`${name} is faked, and reads as before afterwards`, () => {
    const target = make();
    const keys = Object.keys(target);
    for (const setCount of [() => faker(target, 'count', 5), () => fakeProps(target, { count: 5 })]) {
      scope(() => {
        const older = faker(target, 'save', mapping({ a: 'older' }));
        faker(target, 'save', mapping({ b: 'newer' }));
        setCount();
        assert.deepEqual(
          [target.save('a'), target.save('b'), target.save('c'), target.count],
          ['older', 'newer', 'real', 5],
        );
        older.restore();
        assert.deepEqual([target.save('a'), target.save('b')], ['real', 'newer']);
      });
      assert.deepEqual([target.save, target.count, Object.keys(target)], [real, 0, keys]);
    }
  });
}

test('a function behind a non-configurable getter and setter is faked by assignment', () => {
  let held = real;
  const target = Object.defineProperty({}, 'save', { get: () => held, set: (value) => (held = value) });
  assert.deepEqual([scope(() => faker(target, 'save', 'fake') && target.save()), held], ['fake', real]);
});

test('a client that returns a function for every property, as tRPC does, is not called, and the error advises fakeObject', () => {
  const client = () =>
    new Proxy(() => {}, { get: (_, key) => (typeof key === 'string' ? client() : undefined), apply: assert.fail });
  refuses(() => faker(client().user, 'query', 1), 'NO_EFFECT', /fakeObject\(\)/);
});
