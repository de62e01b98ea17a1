import { SafeWeakMap } from '../base/collections.js';
import { type AnyFunction, apply } from '../base/intrinsics.js';
import { isFunction } from '../base/values.js';

export interface Builder {
  /** Picks the fake or the answer for one call. */
  choose(args: unknown[]): unknown;
  /** What it would have matched, for the message of a strict fake. */
  keys(): unknown[] | undefined;
}

const builders = new SafeWeakMap<object, Builder>();

/** A function is a fake, to be asked; anything else is the answer. */
export function respond(fake: unknown, thisArg: unknown, args: unknown[]): unknown {
  return typeof fake === 'function' ? apply(fake, thisArg, args) : fake;
}

export function build(builder: Builder): AnyFunction {
  function fake(this: unknown, ...args: unknown[]): unknown {
    return respond(builder.choose(args), this, args);
  }
  builders.set(fake, builder);
  return fake;
}

export function builderOf(fake: unknown): Builder | undefined {
  return isFunction(fake) ? builders.get(fake) : undefined;
}
