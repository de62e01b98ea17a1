// Plays generated steps on a fakeFn, a jest.fn and a vi.fn. Wherever those two agree, the first must too.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { isDeepStrictEqual } from 'node:util';
import { fn as viFn } from '@vitest/spy';
import { fakeFn, scope } from 'fakethrough';
import { fn as jestFn } from 'jest-mock';

const VALUES = [undefined, null, 0, 'text', { a: 1 }, [1], Math.max, new Error('value')];
const heard = (result) => (result instanceof Promise ? result.catch(() => {}) && 'a promise' : result);
const IMPLEMENTATIONS = [
  () => undefined,
  () => (n) => n + 1,
  () => async (n) => n,
  () => () => JSON.parse('{'),
  () => async () => JSON.parse('{'),
  () =>
    function () {
      return this?.name;
    },
  (self) => (n) => (n > 0 ? [heard(self()(n - 1))] : 'end'),
];

async function outcome(call) {
  let result;
  try {
    result = call();
  } catch (error) {
    return ['threw', error.message];
  }
  return result instanceof Promise
    ? result.then(
        (value) => ['resolved', value],
        (error) => ['rejected', error],
      )
    : [result];
}

/** Returns what could be seen after each step. */
function play(seed, make) {
  let state = seed * 7919 + 1;
  const pick = (list) => {
    state = (state * 48271) % 2147483647;
    return list[state % list.length];
  };
  return scope(async () => {
    const implementation = () => pick(IMPLEMENTATIONS)(() => mock);
    const mock = make(pick([true, false]) ? implementation() : undefined);
    const form = () => pick(['', 'Once', 'Once']);
    const call = () => outcome(() => mock.call(pick([{ name: 'a' }, { name: 'b' }]), pick([0, 1, 2])));
    const steps = [
      ...Array(8).fill(call),
      ...['ReturnValue', 'ResolvedValue', 'RejectedValue'].map(
        (kind) => () => mock[`mock${kind}${form()}`](pick(VALUES)) === mock,
      ),
      () => mock[`mockImplementation${form()}`](implementation()) === mock,
      () => mock[pick(['mockReturnThis', 'mockClear', 'mockClear', 'mockReset'])]() === mock,
      () => pick([() => void mock.mockRestore(), () => mock.mockName('named').getMockName()])(),
      () => typeof mock.getMockImplementation(),
    ];
    const story = [];
    for (let step = 0; step < 25; step++) {
      const seen = await pick(steps)();
      const { calls, lastCall, contexts, results } = mock.mock;
      const shown = results.map(({ type, value }) => [type, value instanceof Promise ? 'a promise' : value]);
      story.push([seen, [...calls], lastCall, [...contexts], shown]);
    }
    return story;
  });
}

test('a fakeFn answers and records as the mocks of Jest and Vitest do', async (t) => {
  let agreed = 0;
  for (let seed = 1; seed <= 2000; seed++) {
    const stories = [];
    for (const fn of [jestFn, viFn, fakeFn]) stories.push(await play(seed, fn));
    const [ofJest, ofVitest, ours] = stories;
    for (let step = 0; step < ours.length && isDeepStrictEqual(ofJest[step], ofVitest[step]); step++, agreed++) {
      assert.deepEqual(ours[step], ofJest[step], `seed ${seed}, step ${step}`);
    }
  }
  t.diagnostic(`${agreed} steps`);
  assert.ok(agreed > 30_000);
});
