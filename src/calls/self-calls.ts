// The calls that fakes are working on. A fake may call beneath itself meanwhile, and what happens
// there is noted, so that the original runs once at most and its errors are not taken for a decline.

import type { CallSite } from '../base/call-site.js';
import { type AnyFunction, append, chain, each, filter, is, keysOfMap, some } from '../base/intrinsics.js';
import { isPlainPromise } from '../base/values.js';
import type { Ask, Floor, Kind, Layers } from '../layers/layers.js';
import type { View } from '../lifetime/scope.js';
import type { CallRecord, Fake } from './fake.js';

/** One call or read of a member. */
export interface Call {
  readonly layers: Layers;
  readonly floor: Floor;
  readonly view: View;
  readonly kind: Kind;
  readonly original: AnyFunction;
  readonly thisArg: unknown;
  readonly args: unknown[];
  readonly newTarget: AnyFunction | undefined;
  /** Where it was made. It is noted only if a strict fake may decline it after the caller has left the stack. */
  site: CallSite | undefined;
}

/** One fake being asked about one call. */
export interface Attempt {
  readonly call: Call;
  readonly ask: Ask;
  readonly record: CallRecord | undefined;
  /** The attempt that declined this call before. */
  readonly above: Attempt | undefined;
  /** The attempt whose fake made this call, directly or not. */
  readonly outer: Attempt | undefined;
  /** The fake itself, or the part of it that a builder chose. */
  asked: unknown;
  /** Gives the outcome again, if the fake has made this very call beneath itself. */
  repeat: (() => unknown) | undefined;
  /** The errors that came from beneath. */
  failures: unknown[] | undefined;
}

/** The innermost attempt whose fake is running synchronously. */
export const current: { attempt: Attempt | undefined } = { attempt: undefined };

/** The attempts that a call made by `fake` now can belong to. After an `await` there may be several. */
export function attemptsOf(fake: Fake): Attempt[] {
  for (let attempt = current.attempt; attempt; attempt = attempt.outer) {
    if (attempt.ask.fake === fake) return [attempt];
  }
  return fake.waiting ? keysOfMap(fake.waiting) : [];
}

/** Runs `call`, which `fake` makes beneath itself, and notes its outcome. */
export function noteBeneath(fake: Fake, call: Call, run: () => unknown): unknown {
  const attempts = attemptsOf(fake);
  const rethrow = (error: unknown): never => {
    for (const attempt of each(attempts)) {
      attempt.failures ??= [];
      append(attempt.failures, error);
    }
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
  const same = filter(attempts, (attempt) => isSameCall(attempt.call, call, call.layers.place.holder));
  if (same.length === 1) (same[0] as Attempt).repeat = outcome;
  return outcome();
}

function isSameCall(one: Call, other: Call, holder: object): boolean {
  return (
    one.kind === other.kind &&
    one.newTarget === other.newTarget &&
    // `hostname()` and `os.hostname()` are the same call.
    (one.thisArg ?? holder) === (other.thisArg ?? holder) &&
    one.args.length === other.args.length &&
    !some(one.args, (argument, index) => !is(argument, other.args[index]))
  );
}
