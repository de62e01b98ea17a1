import { append } from '../base/collections.js';
import { quietly } from '../base/quiet.js';
import { undoAll } from '../base/undo.js';
import type { Isolate } from './isolate.js';
import type { Layer } from './layer-list.js';
import type { Member } from './member.js';

/** All that one call of the public API has changed, and how to undo it. */
export class Installation {
  readonly undo: (() => void)[] = [];

  /** What it adds is private to `isolate`. */
  constructor(readonly isolate: Isolate | undefined) {}

  /** Notes a layer, once it is in place. */
  keep<Kept extends Layer>(member: Member, layer: Kept): Kept {
    append(this.undo, () => member.remove(layer));
    return layer;
  }

  /** Runs `work`. If it fails, whatever it has changed is undone. */
  run<Result>(work: () => Result): Result {
    return quietly(() => {
      try {
        return work();
      } catch (error) {
        try {
          this.end();
        } catch {
          // The target locked itself halfway. Why the install failed is what the caller must hear.
        }
        throw error;
      }
    });
  }

  end(): void {
    undoAll(this.undo);
  }
}
