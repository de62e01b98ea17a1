// A fake may call the function that it replaces, and that call goes to the original. We remember its outcome for two
// reasons: the original must not run twice if the fake then falls through,
// and an error of the original must reach the caller.

import { SafeWeakMap, some } from '../../base/collections.js';
import { is, promiseThen } from '../../base/primordials.js';
import { isFunction } from '../../base/values.js';
import { isPlainPromise } from '../../hosts/runtime/current-host.js';
import type { DummyCall, FakeCall } from './call.js';
import type { Fake, Position } from './fake.js';
import { addErrorFromOriginal, PendingCalls } from './pending-calls.js';

/** The innermost call whose fake is running synchronously. */
export const running: { call: FakeCall | undefined } = { call: undefined };

/**
 * Returns the call that `fake` is handling synchronously. After an `await`, the call is in its `PendingCalls` instead.
 */
export function getRunningCall(fake: Fake): FakeCall | undefined {
  let fakeCall = running.call;
  while (fakeCall && fakeCall.position.fake !== fake && fakeCall.position.regularPosition?.fake.log !== fake.log)
    fakeCall = fakeCall.outer;
  return fakeCall;
}

const pendingByFake = new SafeWeakMap<Fake, PendingCalls>();

export function getPendingCalls(fake: Fake): PendingCalls {
  if (!pendingByFake.has(fake)) pendingByFake.set(fake, new PendingCalls());
  return pendingByFake.get(fake) as PendingCalls;
}

/** Returns the position of the fake that is making `call`, if a fake on the same property is making it. */
export function findCallingFake(call: DummyCall, top: Position): Position | undefined {
  for (let fakeCall = running.call; fakeCall; fakeCall = fakeCall.outer) {
    const { fake, regularPosition } = fakeCall.position;
    const position = call.findPosition(regularPosition?.fake ?? fake, top);
    if (position && !fake.settings.interceptsOwnCalls && !hasCallback(fakeCall.call))
      return regularPosition ? { fake, owner: position.owner, regularPosition: position } : position;
  }
  return undefined;
}

/**
 * If the caller passed a callback, a nested call may come from that callback and not from the fake. The fake must then
 * intercept it like any other call.
 */
export function hasCallback({ kind, args }: DummyCall): boolean {
  return kind === 'call' && some(args, isFunction);
}

/** Runs a call that a fake makes to its own original, and remembers the outcome. */
export function runSelfCall({ fake, owner }: Position, call: DummyCall, run: () => unknown): unknown {
  const current = getRunningCall(fake);
  const calls = current ? undefined : pendingByFake.get(fake);
  const recordError = current ? (error: unknown) => addErrorFromOriginal(current, error) : calls?.createErrorRecorder();
  const matchingCall = current ?? (calls?.size ? calls.findOnlyMatch(call, owner) : undefined);
  const rethrow = (error: unknown): never => {
    recordError?.(error);
    throw error;
  };

  let outcome: () => unknown;
  try {
    const given = run();
    const result = isPlainPromise(given) && call.kind === 'call' ? promiseThen(given, undefined, rethrow) : given;
    outcome = () => result;
  } catch (error) {
    outcome = () => rethrow(error);
  }
  if (matchingCall?.position.fake === fake && isSameCall(matchingCall, call)) matchingCall.replayOutcome = outcome;
  return outcome();
}

function isSameCall({ call: one, position: { owner } }: FakeCall, other: DummyCall): boolean {
  return (
    one.kind === other.kind &&
    one.newTarget === other.newTarget &&
    // `hostname()` and `os.hostname()` are the same call.
    (one.thisArg ?? owner) === (other.thisArg ?? owner) &&
    one.args.length === other.args.length &&
    !some(one.args, (argument, index) => !is(argument, other.args[index]))
  );
}
