import { setFakesBypassed } from '../../base/bypass.js';
import { append } from '../../base/collections.js';
import { undoAll } from '../../base/undo.js';
import type { FakedProperty } from './faked-property.js';
import type { Isolate } from './isolate.js';
import type { Layer } from './layer-list.js';

const nothing = (): void => {};

/** All that one call of the public API has changed, and how to undo it. */
export class UndoLog {
  /** The first step, which runs last, is kept free for `afterwards`. */
  readonly steps: (() => void)[] = [nothing];

  /** What it adds is private to `isolate`. */
  constructor(readonly isolate: Isolate | undefined) {}

  /** Notes a layer, once it is in place. */
  trackLayer<Kept extends Layer>(member: FakedProperty, layer: Kept): Kept {
    append(this.steps, () => member.remove(layer));
    return layer;
  }

  /** Runs `work`. If it fails, whatever it has changed is undone. */
  run<Result>(work: () => Result): Result {
    const wasBypassed = setFakesBypassed(true);
    try {
      return work();
    } catch (error) {
      try {
        this.undoAll();
      } catch {
        // The target locked itself halfway. Why the install failed is what the caller must hear.
      }
      throw error;
    } finally {
      setFakesBypassed(wasBypassed);
    }
  }

  /** `step` runs at the end, once the members are back. */
  setFinalStep(step: () => void): void {
    this.steps[0] = step;
  }

  undoAll(): void {
    undoAll(this.steps);
  }
}
