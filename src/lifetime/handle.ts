// A handle owns the layers that one call of the public API has added, and ends them together.

import type { Handle } from '../api/types.js';
import { framesOf } from '../base/call-site.js';
import { FakerError } from '../base/errors.js';
import { append, each, inspect, keysOfMap, quietly, SafeMap } from '../base/intrinsics.js';
import { DISPOSE } from '../hosts/jest.js';
import { type Layer, nextId } from '../layers/layer-list.js';
import type { Member } from '../layers/member.js';
import { openScope, type Scope, type View } from './scope.js';

const active = new SafeMap<BaseHandle, true>();

/** Oldest first. */
export function activeHandles(): BaseHandle[] {
  return keysOfMap(active);
}

/** An installation under way. */
export class Setup {
  readonly undo: (() => void)[] = [];
  readonly view: View;
  /** Runs once the members are back. */
  afterwards: (() => void) | undefined = undefined;

  constructor(readonly scope: Scope | undefined = openScope()) {
    this.view = scope?.view;
  }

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
    const { undo, afterwards } = this;
    const steps = [afterwards, () => endAll(undo, (step) => step())];
    try {
      quietly(() => endAll(steps, (step) => step?.()));
    } finally {
      // The steps hold the layers, which a handle that is kept must not keep alive.
      undo.length = 0;
      this.afterwards = undefined;
    }
  }
}

export class BaseHandle implements Handle {
  readonly #id = nextId();
  readonly #describe: () => string;
  #setup: Setup | undefined;

  constructor(setup: Setup, describe: () => string) {
    this.#setup = setup;
    this.#describe = describe;
    active.set(this, true);
    setup.scope?.fakes.set(this, true);
  }

  static madeAfter(handle: BaseHandle, id: number): boolean {
    return handle.#id > id;
  }

  static hasOpenScope(handle: BaseHandle): boolean {
    return !!handle.#setup?.scope?.open;
  }

  get active(): boolean {
    return this.#setup !== undefined;
  }

  get label(): string {
    return quietly(this.#describe);
  }

  /** Bound, so that it can be passed to a hook. */
  readonly restore = (): void => {
    const setup = this.#setup;
    if (!setup) return;
    this.#setup = undefined;
    active.delete(this);
    setup.scope?.fakes.delete(this);
    setup.end();
  };

  [inspect.custom](): object {
    return { ...this, label: this.label, active: this.active };
  }

  [DISPOSE](): void {
    this.restore();
  }
}

export function restoreTogether(handles: { restore(): void }[]): void {
  endAll(handles, (handle) => handle.restore());
}

/** Ends `items` newest first. One failure does not stop the others: the errors are thrown together at the end. */
export function endAll<Item>(items: Item[], end: (item: Item) => void): void {
  const errors: unknown[] = [];
  for (let index = items.length - 1; index >= 0; index--) {
    try {
      end(items[index] as Item);
    } catch (error) {
      for (const inner of each((error instanceof FakerError && error.errors) || [error])) append(errors, inner);
    }
  }
  if (errors.length > 0) throw quietly(() => (errors.every(isUnverified) ? unverified(errors) : restoreFailed(errors)));
}

export function isUnverified(error: unknown): error is FakerError {
  return error instanceof FakerError && error.code === 'UNVERIFIED';
}

function unverified(errors: FakerError[]): FakerError {
  const oldest = errors[errors.length - 1] as FakerError;
  if (errors.length === 1) return oldest;
  const error = new FakerError('UNVERIFIED', errors.map(({ message }) => message).join('\n\n'), { errors });
  error.stack = [`${error}`, ...framesOf(oldest)].join('\n');
  return error;
}

function restoreFailed(errors: unknown[]): FakerError {
  const reasons = errors.map((error) => String((error as Error)?.message).replace('Cannot fake', 'Cannot restore'));
  const fix = 'The fakes have ended all the same. Do not freeze or lock a target while it is faked.';
  const count = errors.filter((error) => !isUnverified(error)).length;
  const message = `${count} of the members could not be put back. ${fix}\n  ${reasons.join('\n  ')}`;
  return new FakerError('RESTORE_FAILED', message, { errors });
}
