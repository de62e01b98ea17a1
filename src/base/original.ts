// Links each dummy to its original with a private field. Proxy traps do not see that, and it is faster than a WeakMap.

import type { AnyFunction } from './primordials.js';
import { isFunction } from './values.js';

export interface DummyLink {
  readonly original: AnyFunction;
}

/** A base class that returns its argument lets a subclass add a private field to any object. */
class ReturnsArgument {
  constructor(existing: object) {
    // biome-ignore lint/correctness/noConstructorReturn: that is its purpose
    return existing;
  }
}

class LinkedDummy extends ReturnsArgument {
  readonly #link: DummyLink;

  constructor(dummy: AnyFunction, linkDummy: DummyLink) {
    super(dummy);
    this.#link = linkDummy;
  }

  static getDummyLink(value: unknown): DummyLink | undefined {
    return isFunction(value) && #link in value ? value.#link : undefined;
  }
}

export const { getDummyLink } = LinkedDummy;

export function linkDummy(dummy: AnyFunction, to: DummyLink): void {
  new LinkedDummy(dummy, to);
}

/** Unwraps any number of dummies. A value that is not a dummy is returned unchanged. */
export function getOriginal<Value>(value: Value): Value {
  const original = getDummyLink(value)?.original;
  return original ? getOriginal(original as Value) : value;
}
