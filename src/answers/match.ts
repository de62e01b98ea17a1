import { badArgument } from '../base/errors.js';
import {
  execute,
  get,
  getPrototypeOf,
  globals,
  is,
  isArray,
  isDeepStrictEqual,
  loadBuiltin,
  quietly,
  some,
  tagOf,
} from '../base/intrinsics.js';
import { enumerableKeys, isFunction, isObject, isRecord, isSamePrototype } from '../base/values.js';
import type { Matcher } from './inference.js';

/**
 * Stands for one argument, or a part of one, in the list of a `mapping`.
 *
 * @example
 * const isConf = match((path: string) => path.endsWith('.conf'));
 * using exists = faker(fs, 'existsSync', mapping([[[isConf], true]]));
 */
export function match<Value = unknown>(predicate: (value: Value) => unknown): Matcher<Value> {
  if (!isFunction(predicate)) throw badArgument('match()', 'a function that tests one argument', predicate);
  // This is the protocol of `expect.any()`, so one mechanism serves both.
  return { asymmetricMatch: (value) => !!predicate(value) };
}

/** The pairs that are being compared further up, so that a cycle ends. */
interface Trail {
  readonly expected: object;
  readonly actual: object;
  readonly outer: Trail | undefined;
}

/** Deep strict equality that also honours matchers at any depth, and crosses realms. */
export function matches(expected: unknown, actual: unknown, trail?: Trail): boolean {
  if (is(expected, actual)) return true;
  if (!isObject(expected)) return false;
  if (isFunction(get(expected, 'asymmetricMatch'))) return !!(expected as Matcher).asymmetricMatch(actual);
  if (execute(/^\[object Expect[A-Z]/, tagOf(expected))) return matchesInBun(expected, actual);
  if (!isObject(actual) || !isSamePrototype(getPrototypeOf(expected), getPrototypeOf(actual))) return false;
  if (!isArray(expected) && !isRecord(expected)) return quietly(() => equalInside(expected, actual));

  for (let pair = trail; pair; pair = pair.outer) {
    if (pair.expected === expected && pair.actual === actual) return true;
  }
  const here = { expected, actual, outer: trail };
  const keys = enumerableKeys(expected);
  if (isArray(expected) && expected.length !== get(actual, 'length')) return false;
  if (keys.length !== enumerableKeys(actual).length) return false;
  return !some(keys, (key) => !(key in actual) || !matches(get(expected, key), get(actual, key), here));
}

/** For values with hidden contents: dates, maps, buffers and so on. */
function equalInside(expected: object, actual: object): boolean {
  // Some versions of Node take any two URLs for equal.
  if (tagOf(expected) === '[object URL]') return get(expected, 'href') === get(actual, 'href');
  if (getPrototypeOf(expected) === getPrototypeOf(actual)) return isDeepStrictEqual(expected, actual);
  try {
    // Clones are of one realm.
    return isDeepStrictEqual(globals.structuredClone(expected), globals.structuredClone(actual));
  } catch {
    return false;
  }
}

/** The matchers of Bun are opaque: only its own `expect` can run them. */
function matchesInBun(matcher: object, actual: unknown): boolean {
  const runner = loadBuiltin('bun:test') as { expect(value: unknown): { toEqual(other: unknown): void } };
  try {
    runner.expect(actual).toEqual(matcher);
    return true;
  } catch {
    return false;
  }
}
