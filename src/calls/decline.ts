// Which errors of a fake are a decline, and what a strict fake says instead of declining.

import { describe } from '../base/descriptor.js';
import { FakerError, show } from '../base/errors.js';
import {
  type AnyFunction,
  execute,
  getPrototypeOf,
  isArray,
  nativeProcess,
  quietly,
  some,
  testProcess,
} from '../base/intrinsics.js';
import { isClass, isFunction, isObject, isSamePrototype } from '../base/values.js';
import { isFailedAssertion } from '../hosts/assertions.js';
import { undisguised } from './dummy.js';
import type { Fake } from './fake.js';
import type { Call } from './self-calls.js';

export function mustReachCaller(error: unknown, { settings: { propagate } }: Fake, call: Call): boolean {
  if (propagate === true || endsProcess(call) || failsTheTest(error)) return true;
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

/** A typo, an error of the library, a stack overflow or a failed assertion. */
function failsTheTest(error: unknown): boolean {
  if (!isObject(error)) return false;
  const { name, message } = error as Partial<Error>;
  if (name === 'ReferenceError' || name === 'FakerError') return true;
  if (typeof message === 'string' && execute(/^Maximum call stack size exceeded/, message)) return true;
  return isFailedAssertion(error);
}

/** These never return, so to throw is the only way to stand in for them. */
function endsProcess({ layers: { place }, original }: Call): boolean {
  return some([testProcess, nativeProcess], (process) =>
    some(['exit', 'abort'], (key) => {
      const real = undisguised(describe(process, key)?.value);
      return (place.holder === process && place.key === key) || undisguised(original) === real;
    }),
  );
}

/** What `verify` must hear of, since the code under test may catch it. */
export function isComplaint(error: unknown): error is object {
  return isFailedAssertion(error) || (error instanceof FakerError && error.code === 'DECLINED');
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
