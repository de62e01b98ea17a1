// A dummy is linked to its original: unseen by any trap, and far more cheaply than by a WeakMap.

import type { AnyFunction } from './primordials.js';
import { isFunction } from './values.js';

export interface DummyLink {
  readonly original: AnyFunction;
}

/** A constructor that returns its argument lets a subclass put a private field on any object. */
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

/** The function beneath any number of dummies. Other values come back as they are. */
export function getOriginal<Value>(value: Value): Value {
  const original = getDummyLink(value)?.original;
  return original ? getOriginal(original as Value) : value;
}
