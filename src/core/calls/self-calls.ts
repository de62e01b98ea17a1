// A fake may call the member that it stands for. That call goes beneath it, and what happens there is
// noted, so that the original runs once at most and its errors are not taken for a decline.

import { SafeWeakMap, some } from '../../base/collections.js';
import { is, promiseThen } from '../../base/primordials.js';
import { isFunction } from '../../base/values.js';
import { isPlainPromise } from '../../hosts/runtime/current-host.js';
import type { DummyCall, FakeCall } from './call.js';
import type { Fake, Position } from './fake.js';
import { addErrorFromOriginal, PendingCalls } from './pending-calls.js';

/** The innermost call whose fake is running synchronously. */
export const running: { call: FakeCall | undefined } = { call: undefined };

/** The call that `fake` is working on synchronously, if any. After an `await` it is among its waiting calls. */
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

/** The position of the fake that is making `call` itself, if one is. */
export function findCallingFake(call: DummyCall, top: Position): Position | undefined {
  for (let fakeCall = running.call; fakeCall; fakeCall = fakeCall.outer) {
    const { fake, regularPosition } = fakeCall.position;
    const position = call.findPosition(regularPosition?.fake ?? fake, top);
    if (position && !fake.settings.interceptsOwnCalls && !hasCallback(fakeCall.call))
      return regularPosition ? { fake, owner: position.owner, regularPosition: position } : position;
  }
  return undefined;
}

/** What happens while its fake runs may then be the callback's doing, which must meet the fake like any other code. */
export function hasCallback({ kind, args }: DummyCall): boolean {
  return kind === 'call' && some(args, isFunction);
}

/** Runs `call`, which the fake at a position makes beneath itself, and notes its outcome. */
export function runSelfCall({ fake, owner }: Position, call: DummyCall, run: () => unknown): unknown {
  const current = getRunningCall(fake);
  const calls = current ? undefined : pendingByFake.get(fake);
  const recordError = current ? (error: unknown) => addErrorFromOriginal(current, error) : calls?.createErrorRecorder();
  const same = current ?? (calls?.size ? calls.findOnlyMatch(call, owner) : undefined);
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
  if (same?.position.fake === fake && isSameCall(same, call)) same.replayOutcome = outcome;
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
