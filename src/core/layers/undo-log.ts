import { setFakesBypassed } from '../../base/bypass.js';
import { append } from '../../base/collections.js';
import { undoAll } from '../../base/undo.js';
import type { Member } from './faked-property.js';
import type { Isolate } from './isolate.js';
import type { Layer } from './layer-list.js';

const nothing = (): void => {};

/** All that one call of the public API has changed, and how to undo it. */
export class Installation {
  /** The first step, which runs last, is kept free for `afterwards`. */
  readonly undo: (() => void)[] = [nothing];

  /** What it adds is private to `isolate`. */
  constructor(readonly isolate: Isolate | undefined) {}

  /** Notes a layer, once it is in place. */
  keep<Kept extends Layer>(member: Member, layer: Kept): Kept {
    append(this.undo, () => member.remove(layer));
    return layer;
  }

  /** Runs `work`. If it fails, whatever it has changed is undone. */
  run<Result>(work: () => Result): Result {
    const wasBypassed = setFakesBypassed(true);
    try {
      return work();
    } catch (error) {
      try {
        this.end();
      } catch {
        // The target locked itself halfway. Why the install failed is what the caller must hear.
      }
      throw error;
    } finally {
      setFakesBypassed(wasBypassed);
    }
  }

  /** `step` runs at the end, once the members are back. */
  afterwards(step: () => void): void {
    this.undo[0] = step;
  }

  end(): void {
    undoAll(this.undo);
  }
}
