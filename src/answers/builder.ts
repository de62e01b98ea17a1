import { SafeWeakMap } from '../base/collections.js';
import { type AnyFunction, apply } from '../base/primordials.js';
import { isFunction } from '../base/values.js';
import { PASS } from './signals.js';

/** A builder has nothing for this call. Unlike `PASS`, that leaves the call to an `otherwise` around it. */
export const MISS: unique symbol = Symbol('miss');

export interface Builder {
  /** The entry for one call, or `MISS`. */
  pick(args: unknown[]): unknown;
  /** The entry for a miss, or `MISS`. */
  readonly otherwise: unknown;
  /** What a mapping would have matched, for messages. */
  readonly keys: (() => unknown[]) | undefined;
}

const builders = new SafeWeakMap<object, Builder>();

/** A function is a fake, to be asked; anything else is the answer. */
export function callOrReturn(fake: unknown, thisArg: unknown, args: unknown[]): unknown {
  return typeof fake === 'function' ? apply(fake, thisArg, args) : fake;
}

/** The fake or the answer that `entry` comes to, through any builders, or `MISS`. */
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
