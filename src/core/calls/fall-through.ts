// Decides whether a call may fall through, and which errors of a fake reach the caller instead.

import { PASS } from '../../answers/signals.js';
import { withFakesBypassed } from '../../base/bypass.js';
import { setStackToCallSite } from '../../base/call-site.js';
import { some } from '../../base/collections.js';
import { FakerError } from '../../base/errors.js';
import { getOriginal } from '../../base/original.js';
import { type AnyFunction, getPrototypeOf, is, isArray, regexpExec } from '../../base/primordials.js';
import { isClass, isFunction, isObject, isSamePrototype } from '../../base/values.js';
import { isFailedAssertion, mayBeFailedAssertion } from '../../hosts/frameworks/assertions.js';
import { formatValue } from '../../hosts/runtime/current-host.js';
import { isExitFunction } from '../../hosts/runtime/node-process.js';
import type { DummyCall, FakeCall } from './call.js';
import { recordThrown } from './call-log.js';
import type { Fake, Settings } from './fake.js';
import { recordSwallowedError } from './warning.js';

/** The value that a fake threw, if it threw. It is wrapped because `undefined` can be thrown too. */
export type Thrown = { cause: unknown } | undefined;

/** Records that the call falls through. Throws instead if the error must reach the caller, or if the fake is strict. */
export function fallThrough(fakeCall: FakeCall, thrown: Thrown): typeof PASS {
  const { call, record } = fakeCall;
  const { fake } = fakeCall.position;
  if (thrown) swallowOrRethrow(fakeCall, thrown.cause);
  if (fake.settings.strict) {
    const error = strictError(fake, call, thrown);
    if (fake.settings.verify) fake.usage.assertionError ??= error;
    throw call.site ? setStackToCallSite(error, call.site) : error;
  }
  if (thrown) recordSwallowedError(fake, fakeCall.chosenAnswer, call, thrown.cause);
  fake.hasFallenThrough = true;
  fakeCall.fellThrough = thrown ?? true;
  if (record) record.by = 'original';
  return PASS;
}

function swallowOrRethrow(
  { position: { fake, owner }, call, record, errorsFromOriginal }: FakeCall,
  error: unknown,
): void {
  if (some(errorsFromOriginal ?? [], (failure) => is(failure, error))) throw error;
  if (fake.settings.frameworkHooks.isControlFlow(error)) throw error;
  if (fake.settings.verify && isAssertionError(error)) fake.usage.assertionError ??= error;
  // `process.exit` never returns, so throwing is the only way for a fake to imitate it.
  const fakesExit = isExitFunction(owner, fake.key, (exit) => getOriginal(exit) === getOriginal(call.original));
  if (fakesExit || isTestFailure(error) || isPropagated(error, fake.settings)) throw error;
  if (mayBeFailedAssertion(error)) {
    if (fake.settings.verify) fake.usage.assertionError ??= error as object;
    throw error;
  }
  recordThrown(record, 'declined', error);
}

function isPropagated(error: unknown, { propagate }: Settings): boolean {
  if (propagate === true) return true;
  if (isArray(propagate)) return some(propagate, (type) => isInstance(error, type));
  if (!isFunction(propagate)) return false;
  // A single class given instead of an array would otherwise be called as a predicate, and match every error.
  return isClass(propagate) ? isInstance(error, propagate) : !!propagate(error);
}

function isInstance(error: unknown, type: AnyFunction): boolean {
  if (error instanceof type) return true;
  for (let ancestor = isObject(error) ? getPrototypeOf(error) : null; ancestor; ancestor = getPrototypeOf(ancestor)) {
    if (isSamePrototype(ancestor, type.prototype)) return true;
  }
  return false;
}

/** True for a typo (`ReferenceError`), a `FakerError`, a stack overflow and a failed assertion. */
function isTestFailure(error: unknown): boolean {
  if (!isObject(error)) return false;
  const { name, message } = error as Partial<Error>;
  if (name === 'ReferenceError' || name === 'FakerError') return true;
  if (typeof message === 'string' && regexpExec(/^(Maximum call stack size exceeded|too much recursion)/, message))
    return true;
  return isFailedAssertion(error);
}

/** True for the errors that `verify` reports, because the code under test may have caught them. */
function isAssertionError(error: unknown): error is object {
  return isFailedAssertion(error) || (error instanceof FakerError && error.code === 'DECLINED');
}

export function describeAccess(name: string, { kind, args }: Pick<DummyCall, 'kind' | 'args'>): string {
  if (kind === 'get') return `a read of ${name}`;
  return kind === 'set'
    ? `the assignment ${name} = ${formatValue(args[0])}`
    : `the call ${name}(${args.map(formatValue).join(', ')})`;
}

export function describeKeys({ builder }: Fake): string {
  const keys = builder?.keys?.();
  if (!keys) return '';
  const more = keys.length > 20 ? ` and ${keys.length - 20} more` : '';
  return ` Its mapping has: ${keys.slice(0, 20).map(formatValue).join(', ') || 'no keys'}${more}.`;
}

function strictError(fake: Fake, call: DummyCall, thrown: Thrown): FakerError {
  return withFakesBypassed(() => {
    const name = String(fake.key);
    const what = describeAccess(name, call);
    const known = describeKeys(fake);
    const cause = thrown?.cause;
    const why = thrown
      ? ` It threw ${isObject(cause) && 'message' in cause ? formatValue(cause.message) : formatValue(cause)}.`
      : '';
    const fix = fake.settings.isStandalone
      ? 'It has no original to fall through to, so give it a return value for this call.'
      : 'Give the fake a return value for this call, or remove the option strict to let it fall through.';
    return new FakerError(
      'DECLINED',
      `${fake.settings.isStandalone ? fake.label() : 'The strict fake'} did not handle ${what}.${why}${known} ${fix}`,
      thrown,
    );
  });
}
