import type { CallSite } from '../../base/call-site.js';
import type { AnyFunction } from '../../base/primordials.js';
import type { CallLog, CallRecord } from './call-log.js';
import type { AccessKind, Fake, Position } from './fake.js';

/** One call, read or assignment that a dummy has caught. */
export interface DummyCall {
  readonly kind: AccessKind;
  readonly original: AnyFunction;
  readonly thisArg: unknown;
  readonly args: unknown[];
  readonly newTarget: AnyFunction | undefined;
  /** The last fake that was asked about it. */
  latestFakeCall: FakeCall | undefined;
  /** The call that was under way when this one was made. */
  outer: DummyCall | undefined;
  /** A fake makes this call beneath itself, and this is its log, which has the caller's call already. */
  skippedLog: CallLog | undefined;
  /** Where it was made. It is noted only if a strict fake may decline it after the caller has left the stack. */
  site: CallSite | undefined;
  /** The next fake to ask, if the one at `position` declines. */
  nextPosition(position: Position): Position | undefined;
  /** Where `fake` stands, if this call would reach it on its way down from `top`. */
  findPosition(fake: Fake, top: Position): Position | undefined;
}

/** One fake being asked about a `DummyCall`. */
export interface FakeCall {
  readonly call: DummyCall;
  readonly position: Position;
  readonly record: CallRecord | undefined;
  /** The record is that of a fake above, which gives it its result. */
  readonly sharesRecord: boolean;
  /** The one that declined this call before. */
  readonly previous: FakeCall | undefined;
  /** The one whose fake made this call, directly or not. */
  readonly outer: FakeCall | undefined;
  /** The fake itself, or the part of it that a builder chose. */
  chosenAnswer: unknown;
  /** Gives the outcome again, if the fake has made this very call beneath itself. */
  replayOutcome: (() => unknown) | undefined;
  /** The errors that came from beneath. */
  errorsFromOriginal: unknown[] | undefined;
}
