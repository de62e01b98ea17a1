// Implements `once`. One-time answers wait in a queue that belongs to the fake's log. A call takes the oldest one just
// before it would try the newest fake with that log.

import { findFirstKey, SafeMap, SafeWeakMap } from '../../base/collections.js';
import type { DummyCall, FakeCall } from './call.js';
import type { CallLog } from './call-log.js';
import type { Fake, Position } from './fake.js';

export interface OneTimeAnswer {
  readonly fake: Fake;
  /** False if the answer is private to an isolate that the running code is outside of. */
  isVisible(): boolean;
  /** Removes the answer from the queue. */
  consume(): void;
}

const queues = new SafeWeakMap<CallLog, Map<OneTimeAnswer, true>>();

/** Adds the answer to the queue. Returns the function that removes it. */
export function enqueue(once: OneTimeAnswer): () => void {
  const { log } = once.fake;
  const queue = queues.get(log) ?? new SafeMap<OneTimeAnswer, true>();
  queues.set(log, queue.set(once, true));
  return () => void queue.delete(once);
}

/** Returns the position of a waiting one-time answer, or `position` itself if there is none. */
export function takeOneTimeAnswer(call: DummyCall, position: Position): Position {
  const { log } = position.fake;
  const queue = queues.get(log);
  if (!queue?.size || call.skippedLog === log || findEarlierFakeCall(call.latestFakeCall, log)) return position;
  const once = findFirstKey(queue, (waiting) => waiting.isVisible());
  once?.consume();
  return once ? { fake: once.fake, owner: position.owner, regularPosition: position } : position;
}

/** Returns the latest attempt on this call by a fake that uses `log`. */
export function findEarlierFakeCall(latest: FakeCall | undefined, log: CallLog): FakeCall | undefined {
  let fakeCall = latest;
  while (fakeCall && fakeCall.position.fake.log !== log) fakeCall = fakeCall.previous;
  return fakeCall;
}

export function getNextPosition(call: DummyCall, position: Position): Position | undefined {
  return position.regularPosition ?? call.nextPosition(position);
}
