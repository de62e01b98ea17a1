import { SafeWeakMap } from '../base/collections.js';
import { type AnyFunction, apply } from '../base/primordials.js';
import { isFunction } from '../base/values.js';
import { PASS } from './signals.js';

/**
 * Means that a builder has no entry for this call. Unlike with `PASS`, an enclosing `otherwise` may still handle it.
 */
export const MISS: unique symbol = Symbol('miss');

export interface Builder {
  /** Returns the entry for one call, or `MISS`. */
  pick(args: unknown[]): unknown;
  /** The entry to use when `pick` finds none, or `MISS`. */
  readonly otherwise: unknown;
  /** Lists the keys of a mapping, for error messages. */
  readonly keys: (() => unknown[]) | undefined;
}

const builders = new SafeWeakMap<object, Builder>();

/** Calls `fake` if it is a function. Any other value is itself the return value. */
export function callOrReturn(fake: unknown, thisArg: unknown, args: unknown[]): unknown {
  return typeof fake === 'function' ? apply(fake, thisArg, args) : fake;
}

/** Looks `entry` up through any nested builders. Returns the final fake or value, or `MISS`. */
export function resolveEntry(entry: unknown, args: unknown[]): unknown {
  const builder = getBuilder(entry);
  if (!builder) return entry;
  const found = resolveEntry(builder.pick(args), args);
  return found === MISS ? resolveEntry(builder.otherwise, args) : found;
}

export function createBuilderFake(builder: Builder): AnyFunction {
  function fake(this: unknown, ...args: unknown[]): unknown {
    const found = resolveEntry(fake, args);
    return found === MISS ? PASS : callOrReturn(found, this, args);
  }
  builders.set(fake, builder);
  return fake;
}

export function getBuilder(fake: unknown): Builder | undefined {
  return isFunction(fake) ? builders.get(fake) : undefined;
}
