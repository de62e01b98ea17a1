import { setFakesBypassed } from '../../base/bypass.js';
import { append } from '../../base/collections.js';
import { undoAll } from '../../base/undo.js';
import type { FakedProperty } from './faked-property.js';
import type { Isolate } from './isolate.js';
import type { Layer } from './layer-list.js';

const doNothing = (): void => {};

/** Records everything that one call of the public API has changed, so that it can be undone. */
export class UndoLog {
  /** The steps run in reverse. The first entry is reserved for `setFinalStep`. */
  readonly steps: (() => void)[] = [doNothing];

  /** If `isolate` is set, the layers in this log are private to it. */
  constructor(readonly isolate: Isolate | undefined) {}

  /** Records a layer that has just been added. */
  trackLayer<Added extends Layer>(property: FakedProperty, layer: Added): Added {
    append(this.steps, () => property.remove(layer));
    return layer;
  }

  /** Runs `work`. If it throws, all its changes are undone. */
  run<Result>(work: () => Result): Result {
    const wasBypassed = setFakesBypassed(true);
    try {
      return work();
    } catch (error) {
      try {
        this.undoAll();
      } catch {
        // The target became read-only during the install. The caller needs the first error, which says why that failed.
      }
      throw error;
    } finally {
      setFakesBypassed(wasBypassed);
    }
  }

  /** `step` runs after all properties have been restored. */
  setFinalStep(step: () => void): void {
    this.steps[0] = step;
  }

  undoAll(): void {
    undoAll(this.steps);
  }
}
