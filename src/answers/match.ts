import { withFakesBypassed } from '../base/bypass.js';
import { some } from '../base/collections.js';
import { isDouble } from '../base/doubles.js';
import { badArgumentError } from '../base/errors.js';
import { get, getPrototypeOf, is, isArray } from '../base/primordials.js';
import { enumerableKeys, isFunction, isObject, isRecord, isSamePrototype } from '../base/values.js';
import { runBunMatcher } from '../hosts/runners/bun.js';
import { equalContents } from '../hosts/runtime/current-host.js';
import type { Matcher } from './inference.js';

/**
 * Matches one argument, or part of one, in the argument list of a `mapping`.
 *
 * @example
 * const isConf = match((path: string) => path.endsWith('.conf'));
 * using exists = faker(fs, 'existsSync', mapping([[[isConf], true]]));
 */
export function match<Value = unknown>(predicate: (value: Value) => unknown): Matcher<Value> {
  if (!isFunction(predicate)) throw badArgumentError('match()', 'a function that tests one argument', predicate);
  // `expect.any()` uses the same protocol, so `matches` handles both.
  return { asymmetricMatch: (value) => !!predicate(value) };
}

/** The objects that are being compared further up the recursion. They let a comparison of cyclic objects end. */
interface ComparedPair {
  readonly expected: object;
  readonly actual: object;
  readonly outer: ComparedPair | undefined;
}

/** Deep strict equality that supports matchers at any depth, and objects from different realms. */
export function matches(expected: unknown, actual: unknown, outerPair?: ComparedPair): boolean {
  if (is(expected, actual)) return true;
  if (!isObject(expected) || isDouble(expected)) return false;
  if (isFunction(get(expected, 'asymmetricMatch'))) return !!(expected as Matcher).asymmetricMatch(actual);
  const verdict = runBunMatcher(expected, actual);
  if (verdict !== undefined) return verdict;
  if (!isObject(actual) || isDouble(actual) || !isSamePrototype(getPrototypeOf(expected), getPrototypeOf(actual)))
    return false;
  if (!isArray(expected) && !isRecord(expected))
    return withFakesBypassed(() => equalContents(expected, actual, matches));

  for (let pair = outerPair; pair; pair = pair.outer) {
    if (pair.expected === expected && pair.actual === actual) return true;
  }
  const here = { expected, actual, outer: outerPair };
  const keys = enumerableKeys(expected);
  if (isArray(expected) && expected.length !== get(actual, 'length')) return false;
  if (keys.length !== enumerableKeys(actual).length) return false;
  return !some(keys, (key) => !(key in actual) || !matches(get(expected, key), get(actual, key), here));
}
