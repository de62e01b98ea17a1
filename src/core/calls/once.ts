// One-time answers wait in a queue, which a fake shares with its other answers. A call takes the oldest on its way to
// whichever of those is on top.

import { findFirstKey, SafeMap, SafeWeakMap } from '../../base/collections.js';
import type { DummyCall, FakeCall } from './call.js';
import type { CallLog } from './call-log.js';
import type { Fake, Position } from './fake.js';

/** An answer that waits for one call. */
export interface Once {
  readonly fake: Fake;
  /** Whether the code that is running may have it. */
  isVisible(): boolean;
  /** Takes it out of the queue. */
  spend(): void;
}

const queues = new SafeWeakMap<CallLog, Map<Once, true>>();

/** Returns the step that takes it out again. */
export function enqueue(once: Once): () => void {
  const { log } = once.fake;
  const queue = queues.get(log) ?? new SafeMap<Once, true>();
  queues.set(log, queue.set(once, true));
  return () => void queue.delete(once);
}

/** The position to ask in place of `position`, which the call has just reached. */
export function takeOnce(call: DummyCall, position: Position): Position {
  const { log } = position.fake;
  const queue = queues.get(log);
  if (!queue?.size || call.unrecorded === log || askedAbove(call.latest, log)) return position;
  const once = findFirstKey(queue, (waiting) => waiting.isVisible());
  once?.spend();
  return once ? { fake: once.fake, holder: position.holder, over: position } : position;
}

/** The latest of the fakes with this log that has been asked about a call. */
export function askedAbove(latest: FakeCall | undefined, log: CallLog): FakeCall | undefined {
  let asked = latest;
  while (asked && asked.position.fake.log !== log) asked = asked.above;
  return asked;
}

export function beneath(call: DummyCall, position: Position): Position | undefined {
  return position.over ?? call.beneath(position);
}
