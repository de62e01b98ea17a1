// What the main suite uses of `node:assert/strict`, on Vitest's assertions.

import { chai, expect } from 'vitest';
import { state } from './absent.js';

function check(error, expected) {
  if (expected instanceof RegExp) expect(String(error)).toMatch(expected);
  else if (typeof expected === 'function')
    expect(expected.prototype ? error instanceof expected : expected(error), error).toBe(true);
  else if (expected instanceof Error) expect(error).toBe(expected);
  else
    for (const [key, value] of Object.entries(expected ?? {}))
      expect(error[key], error)[value instanceof RegExp ? 'toMatch' : 'toEqual'](value);
}

// Node's errors have this code, and some tests ask for it.
chai.AssertionError.prototype.code = 'ERR_ASSERTION';

const fail = (message) => expect.fail(typeof message === 'string' ? message : undefined);

function throws(attempt, expected) {
  if (typeof attempt !== 'function') state.touched = true;
  try {
    attempt();
  } catch (error) {
    return check(error, expected);
  }
  fail('Missing expected exception');
}

const assert = {
  AssertionError: chai.AssertionError,
  ok: (value, message) => expect(value, message && `${message}`).toBeTruthy(),
  equal: (actual, expected, message) => expect(actual, message).toBe(expected),
  notEqual: (actual, expected) => expect(Object.is(actual, expected)).toBe(false),
  deepEqual: (actual, expected, message) => chai.assert.deepEqual(actual, expected, message),
  match: (text, pattern) => expect(text).toMatch(pattern),
  doesNotMatch: (text, pattern) => expect(text).not.toMatch(pattern),
  fail,
  throws,
  rejects: (pending, expected) =>
    (typeof pending === 'function' ? pending() : pending).then(
      () => fail('Missing expected rejection'),
      (error) => check(error, expected),
    ),
};

export default assert;
