// When a fake calls its own original and then falls through, the original runs again only if that was a different call.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { faker, PASS, scope } from 'fakethrough';
import { forbidLeaks } from '../../support/helpers.js';

forbidLeaks();

/** Returns each call that the original got, when the fake first runs `selfCall`. */
function callsOfOriginal(selfCall) {
  const calls = [];
  const api = {
    name: 'api',
    run(...args) {
      calls.push([this.name, ...args]);
    },
  };
  scope(() => {
    faker(api, 'run', () => {
      selfCall(api);
      return PASS;
    });
    api.run(1);
  });
  return calls;
}

test('the same call is not repeated', () =>
  assert.deepEqual(
    callsOfOriginal((api) => api.run(1)),
    [['api', 1]],
  ));

test('a call with another receiver does not count as the same', () => {
  const calls = callsOfOriginal((api) => api.run.call({ name: 'other' }, 1));
  assert.deepEqual(calls, [
    ['other', 1],
    ['api', 1],
  ]);
});

test('a call with more arguments, or with another, does not count as the same', () => {
  assert.deepEqual(
    callsOfOriginal((api) => api.run(1, 2)),
    [
      ['api', 1, 2],
      ['api', 1],
    ],
  );
  assert.deepEqual(
    callsOfOriginal((api) => api.run(2)),
    [
      ['api', 2],
      ['api', 1],
    ],
  );
});

test('of two overlapping calls with the same arguments, neither gets the outcome of the other', () =>
  scope(async () => {
    let count = 0;
    const api = { next: async () => ++count };
    let attempts = 0;
    const handle = faker(api, 'next', async () => {
      const isSecond = ++attempts === 2;
      await null;
      if (isSecond) return handle.original();
      await new Promise((resolve) => setTimeout(resolve));
      return PASS;
    });
    assert.deepEqual(await Promise.all([api.next(), api.next()]), [2, 1]);
  }));
