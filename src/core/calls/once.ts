// One-time answers wait in a queue, which a fake shares with its other answers. A call takes the oldest on its way to
// whichever of those is on top.

import { findFirstKey, SafeMap, SafeWeakMap } from '../../base/collections.js';
import type { DummyCall, FakeCall } from './call.js';
import type { CallLog } from './call-log.js';
import type { Fake, Position } from './fake.js';

/** An answer that waits for one call. */
export interface OneTimeAnswer {
  readonly fake: Fake;
  /** Whether the code that is running may have it. */
  isVisible(): boolean;
  /** Takes it out of the queue. */
  consume(): void;
}

const queues = new SafeWeakMap<CallLog, Map<OneTimeAnswer, true>>();

/** Returns the step that takes it out again. */
export function enqueue(once: OneTimeAnswer): () => void {
  const { log } = once.fake;
  const queue = queues.get(log) ?? new SafeMap<OneTimeAnswer, true>();
  queues.set(log, queue.set(once, true));
  return () => void queue.delete(once);
}

/** The position to ask in place of `position`, which the call has just reached. */
export function takeOneTimeAnswer(call: DummyCall, position: Position): Position {
  const { log } = position.fake;
  const queue = queues.get(log);
  if (!queue?.size || call.skippedLog === log || findEarlierFakeCall(call.latestFakeCall, log)) return position;
  const once = findFirstKey(queue, (waiting) => waiting.isVisible());
  once?.consume();
  return once ? { fake: once.fake, owner: position.owner, regularPosition: position } : position;
}

/** The latest of the fakes with this log that has been asked about a call. */
export function findEarlierFakeCall(latest: FakeCall | undefined, log: CallLog): FakeCall | undefined {
  let fakeCall = latest;
  while (fakeCall && fakeCall.position.fake.log !== log) fakeCall = fakeCall.previous;
  return fakeCall;
}

export function getNextPosition(call: DummyCall, position: Position): Position | undefined {
  return position.regularPosition ?? call.nextPosition(position);
}
