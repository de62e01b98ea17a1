import { AsyncValue } from '../../hosts/runtime/current-host.js';

/** Code whose layers no other code sees. It also sees those of the isolates around it, and the shared ones. */
export class Isolate {
  open = true;
  /** What it has needed for itself, to be undone when it closes. */
  readonly undo: (() => void)[] = [];

  constructor(readonly outer: Isolate | undefined) {}
}

/** The isolate that the running code was started from. */
export const runningIsolate = new AsyncValue<Isolate>();

/** Whether the running code sees what is private to `owner`. */
export function isVisible(layerIsolate: Isolate | undefined): boolean {
  let isolate = layerIsolate && runningIsolate.get();
  while (isolate && isolate !== layerIsolate) isolate = isolate.outer;
  return isolate === layerIsolate;
}
