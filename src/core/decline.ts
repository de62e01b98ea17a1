// Which errors of a fake are a decline, and what a strict fake says instead of declining.

import { FakerError, show } from '../base/errors.js';
import { type AnyFunction, execute, get, getPrototypeOf, isArray, quietly, some } from '../base/intrinsics.js';
import { isClass, isFunction, isObject, isSamePrototype } from '../base/values.js';
import type { Fake } from './fake.js';

export function mustReachCaller(error: unknown, { propagate }: Fake): boolean {
  if (propagate === true || (isObject(error) && quietly(() => failsTheTest(error)))) return true;
  if (isArray(propagate)) return some(propagate, (type) => isInstance(error, type));
  if (!isFunction(propagate)) return false;
  // A lone class in place of a list would be called as a predicate, and so would match every error.
  return isClass(propagate) ? isInstance(error, propagate) : !!propagate(error);
}

function isInstance(error: unknown, type: AnyFunction): boolean {
  if (error instanceof type) return true;
  for (let link = isObject(error) ? getPrototypeOf(error) : null; link; link = getPrototypeOf(link)) {
    if (isSamePrototype(link, type.prototype)) return true;
  }
  return false;
}

/** Assertion libraries share no class, and may be of another realm, so they are known by their marks. */
function failsTheTest(error: object): boolean {
  const has = (holder: unknown, key: string, mark: RegExp): boolean => {
    const text = isObject(holder) && get(holder, key);
    return typeof text === 'string' && execute(mark, text) !== null;
  };
  const names = /^(Assert(ion)?|JestAssertion|JestExtend|Unreachable|Faker)Error$/;
  return (
    has(error, 'name', names) ||
    has(get(error, 'constructor'), 'name', names) ||
    has(error, 'code', /^ERR_ASSERTION$/) ||
    'matcherResult' in error ||
    // Jest and Bun throw plain errors too, which begin like this, perhaps in colour.
    has(error, 'message', /^(.\[\d+m)*expect(.\[\d+m)*\(/) ||
    has(error, 'message', /^Maximum call stack size exceeded/) ||
    // A misused matcher of Vitest, and any matcher of Bun, shows only in the first frame.
    has(error, 'stack', /^(?:(?! +at ).*\n)* +at (to[A-Z]\w* \(unknown\)|.*@vitest.expect.dist)/)
  );
}

export function strictError(
  fake: Fake,
  args: unknown[] | undefined,
  thrown: { cause: unknown } | undefined,
): FakerError {
  return quietly(() => {
    const name = String(fake.key);
    const what = args ? `the call ${name}(${args.map(show).join(', ')})` : `a read of ${name}`;
    const keys = fake.builder?.keys();
    const more = keys && keys.length > 20 ? ` and ${keys.length - 20} more` : '';
    const known = keys ? ` Its mapping has: ${keys.slice(0, 20).map(show).join(', ') || 'no keys'}${more}.` : '';
    const cause = thrown?.cause;
    const why = thrown ? ` It threw ${isObject(cause) && 'message' in cause ? show(cause.message) : show(cause)}.` : '';
    const fix = 'Make the fake answer this, or drop the option strict to let it fall through.';
    return new FakerError('DECLINED', `The strict fake declined ${what}.${why}${known} ${fix}`, thrown);
  });
}
