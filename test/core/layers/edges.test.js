// Edge conditions of stacking and restoring, each of which one changed line would break.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { fakeProps, faker, PASS, REMOVE, scope } from 'fakethrough';
import { forbidLeaks } from '../../support/helpers.js';

forbidLeaks();

test('after another tool has put back the dummy that it found, the fake is restored as usual', () => {
  const real = () => 'real';
  const api = { get: real };
  const handle = faker(api, 'get', 'fake');
  const dummy = api.get;
  api.get = () => 'other tool';
  faker(api, 'get', PASS).restore();
  api.get = dummy;
  handle.restore();
  assert.equal(api.get, real);
});

test("a getter's fake that reads its property through another fake gets the real value", () =>
  scope(() => {
    const api = { name: () => 'real', describe() {} };
    faker(api, 'describe', () => api.name);
    faker(api, 'name', () => `fake ${api.describe()()}`, { on: 'get' });
    assert.equal(api.name, 'fake real');
  }));

test('a read-only static of the original wins over that of a fake class', () =>
  scope(() => {
    const api = { Client: Object.defineProperty(class {}, 'version', { value: 'real' }) };
    faker(
      api,
      'Client',
      class {
        static version = 'fake';
        send() {}
      },
    );
    assert.equal(api.Client.version, 'real');
  }));

function watch(target) {
  const log = [];
  const proxy = new Proxy(target, {
    defineProperty: (_, key, descriptor) =>
      log.push(`${key}=${descriptor.value}`) && Reflect.defineProperty(target, key, descriptor),
    deleteProperty: (_, key) => log.push(`delete ${key}`) && Reflect.deleteProperty(target, key),
  });
  return { proxy, log };
}

// A browser cannot tell a Proxy from a plain object.
const needsNode = { skip: typeof window !== 'undefined' };

test('on a Proxy, the other keys are not rewritten to bring a removed key back to its position', needsNode, () => {
  const { proxy, log } = watch({ first: 1, second: 2 });
  fakeProps(proxy, { first: REMOVE }).restore();
  assert.deepEqual(
    log.filter((entry) => entry.includes('second')),
    [],
  );
});

test('a key that is new to a Proxy is not probed', () => {
  const { proxy, log } = watch({});
  fakeProps(proxy, { added: 1 }).restore();
  assert.deepEqual(new Set(log), new Set(['added=1', 'delete added']));
});
