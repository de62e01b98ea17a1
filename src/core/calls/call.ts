import type { CallSite } from '../../base/call-site.js';
import type { AnyFunction } from '../../base/primordials.js';
import type { CallLog, CallRecord } from './call-log.js';
import type { AccessKind, Fake, Position } from './fake.js';

/** One call, read or assignment that a dummy has intercepted. */
export interface DummyCall {
  readonly kind: AccessKind;
  readonly original: AnyFunction;
  readonly thisArg: unknown;
  readonly args: unknown[];
  readonly newTarget: AnyFunction | undefined;
  /** The most recent attempt by a fake to handle this call. */
  latestFakeCall: FakeCall | undefined;
  /** The call that was in progress when this call was made. */
  outer: DummyCall | undefined;
  /**
   * Set when a fake calls its own original. That fake's log has the outer call already, and must not record this one.
   */
  skippedLog: CallLog | undefined;
  /** The caller's stack. It is captured only if a strict fake might fall through later, after an `await`. */
  site: CallSite | undefined;
  /** Returns the next fake to try, if the fake at `position` falls through. */
  nextPosition(position: Position): Position | undefined;
  /** Returns the position of `fake`, if it is `top` or an older fake that this call could get to. */
  findPosition(fake: Fake, top: Position): Position | undefined;
}

/** One fake's attempt to handle a `DummyCall`. */
export interface FakeCall {
  readonly call: DummyCall;
  readonly position: Position;
  readonly record: CallRecord | undefined;
  /** True if the record belongs to a newer fake with the same log, which fills in the result. */
  readonly sharesRecord: boolean;
  /** The previous attempt on the same call, which fell through. */
  readonly previous: FakeCall | undefined;
  /** The attempt whose fake made this call, directly or indirectly. */
  readonly outer: FakeCall | undefined;
  /** The fake, or the entry that its `mapping` or `sequence` chose. */
  chosenAnswer: unknown;
  /** Set once the fake has fallen through. If it did so by throwing, this holds the error. */
  fellThrough: true | { cause: unknown } | undefined;
  /** Set if the fake has already called the original with the same arguments. Returns or throws that outcome again. */
  replayOutcome: (() => unknown) | undefined;
  /** The errors thrown by the original or by an older fake, when this fake called it. */
  errorsFromOriginal: unknown[] | undefined;
}
