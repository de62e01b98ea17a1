// A fake may call the member that it stands for. That call goes beneath it, and what happens there is
// noted, so that the original runs once at most and its errors are not taken for a decline.

import { append, filter, forEach, keysOfMap, SafeMap, SafeWeakMap, some } from '../../base/collections.js';
import { chain, is } from '../../base/intrinsics.js';
import { isFunction } from '../../base/values.js';
import { isPlainPromise } from '../../hosts/index.js';
import type { DummyCall, FakeCall } from './call.js';
import type { Fake, Position } from './fake.js';

/** The innermost call whose fake is running synchronously. */
export const running: { call: FakeCall | undefined } = { call: undefined };

const waiting = new SafeWeakMap<Fake, Map<FakeCall, true>>();

/** The calls for which `fake` has returned a promise that has not settled. */
export function waitingCallsOf(fake: Fake): Map<FakeCall, true> {
  if (!waiting.has(fake)) waiting.set(fake, new SafeMap());
  return waiting.get(fake) as Map<FakeCall, true>;
}

/** The calls that `fake` may be working on now. After an `await` there may be several. */
export function callsUnderWay(fake: Fake): FakeCall[] {
  for (let asked = running.call; asked; asked = asked.outer) {
    if (asked.position.fake === fake) return [asked];
  }
  return keysOfMap(waitingCallsOf(fake));
}

/** The position of the fake that is making `call` itself, if one is. */
export function selfCaller(call: DummyCall, top: Position): Position | undefined {
  for (let asked = running.call; asked; asked = asked.outer) {
    const own = call.positionOf(asked.position.fake, top);
    if (own && !own.fake.standsAlone && !hasCallback(asked.call)) return own;
  }
  return undefined;
}

/** What happens while its fake runs may then be the callback's doing, which must meet the fake like any other code. */
export function hasCallback({ kind, args }: DummyCall): boolean {
  return kind === 'call' && some(args, isFunction);
}

/** Runs `call`, which `fake` makes beneath itself, and notes its outcome. */
export function noteSelfCall(fake: Fake, call: DummyCall, run: () => unknown): unknown {
  const underWay = callsUnderWay(fake);
  const rethrow = (error: unknown): never => {
    forEach(underWay, (asked) => {
      asked.failures ??= [];
      append(asked.failures, error);
    });
    throw error;
  };

  let outcome: () => unknown;
  try {
    const given = run();
    const result = isPlainPromise(given) && call.kind === 'call' ? chain(given, undefined, rethrow) : given;
    outcome = () => result;
  } catch (error) {
    outcome = () => rethrow(error);
  }
  const same = filter(underWay, (asked) => isSameCall(asked, call));
  if (same.length === 1) (same[0] as FakeCall).repeat = outcome;
  return outcome();
}

function isSameCall({ call: one, position: { holder } }: FakeCall, other: DummyCall): boolean {
  return (
    one.kind === other.kind &&
    one.newTarget === other.newTarget &&
    // `hostname()` and `os.hostname()` are the same call.
    (one.thisArg ?? holder) === (other.thisArg ?? holder) &&
    one.args.length === other.args.length &&
    !some(one.args, (argument, index) => !is(argument, other.args[index]))
  );
}
