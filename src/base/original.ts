// A dummy is linked to its original: unseen by any trap, and far more cheaply than by a WeakMap.

import type { AnyFunction } from './primordials.js';
import { isFunction } from './values.js';

export interface Link {
  readonly original: AnyFunction;
}

/** A constructor that returns its argument lets a subclass put a private field on any object. */
class Adopt {
  constructor(existing: object) {
    // biome-ignore lint/correctness/noConstructorReturn: that is its purpose
    return existing;
  }
}

class Linked extends Adopt {
  readonly #link: Link;

  constructor(dummy: AnyFunction, link: Link) {
    super(dummy);
    this.#link = link;
  }

  static linkOf(value: unknown): Link | undefined {
    return isFunction(value) && #link in value ? value.#link : undefined;
  }
}

export const { linkOf } = Linked;

export function link(dummy: AnyFunction, to: Link): void {
  new Linked(dummy, to);
}

/** The function beneath any number of dummies. Other values come back as they are. */
export function originalOf<Value>(value: Value): Value {
  const original = linkOf(value)?.original;
  return original ? originalOf(original as Value) : value;
}
