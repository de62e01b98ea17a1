import { AsyncValue } from '../../hosts/runtime/current-host.js';

/** One `isolate()` call. Only its code sees its layers. That code also sees enclosing isolates and shared layers. */
export class Isolate {
  open = true;
  /** The undo steps for what the isolate has set up for itself. They run when it closes. */
  readonly undo: (() => void)[] = [];

  constructor(readonly outer: Isolate | undefined) {}
}

/** The isolate that the running code was started from. */
export const runningIsolate = new AsyncValue<Isolate>();

/** True if the running code can see the layers that are private to `layerIsolate`. */
export function isVisible(layerIsolate: Isolate | undefined): boolean {
  let isolate = layerIsolate && runningIsolate.get();
  while (isolate && isolate !== layerIsolate) isolate = isolate.outer;
  return isolate === layerIsolate;
}
