// Arrays and maps, handled without the methods that a test may have faked.

import { bare, maps } from './intrinsics.js';

/** A subclass with its own copy of every method, so that fakes on the base class do not reach it. */
export function shield<Class extends new () => object>(Base: Class): Class {
  class Shielded extends (Base as new () => object) {
    // biome-ignore lint/complexity/noUselessConstructor: the implicit one may spread its arguments
    constructor() {
      super();
    }
  }
  Object.defineProperties(Shielded.prototype, Object.getOwnPropertyDescriptors(Base.prototype));
  return Shielded as Class;
}

class Cursor<Item> {
  private index = 0;
  constructor(private readonly items: ArrayLike<Item>) {}

  [Symbol.iterator](): this {
    return this;
  }

  next(): IteratorResult<Item> {
    if (this.index >= this.items.length) return { done: true, value: undefined };
    return { done: false, value: this.items[this.index++] as Item };
  }
}
bare(Cursor.prototype);

/** Lets `for...of` walk an array without the array iterator. */
export function each<Item>(items: ArrayLike<Item>): Iterable<Item> {
  return new Cursor(items) as unknown as Iterable<Item>;
}

/** As `for...of` over `each`, and much cheaper in code that the engine has not optimised yet. */
export function forEach<Item>(items: ArrayLike<Item>, visit: (item: Item) => unknown): void {
  for (let index = 0; index < items.length; index++) visit(items[index] as Item);
}

export function append<Item>(items: Item[], item: Item): Item {
  items[items.length] = item;
  return item;
}

export function some<Item>(items: ArrayLike<Item>, test: (item: Item, index: number) => unknown): boolean {
  for (let index = 0; index < items.length; index++) {
    if (test(items[index] as Item, index)) return true;
  }
  return false;
}

export function filter<Item>(items: ArrayLike<Item>, test: (item: Item) => unknown): Item[] {
  const kept: Item[] = [];
  for (let index = 0; index < items.length; index++) if (test(items[index] as Item)) append(kept, items[index] as Item);
  return kept;
}

export function map<Item, Result>(items: ArrayLike<Item>, change: (item: Item) => Result): Result[] {
  const changed: Result[] = [];
  for (let index = 0; index < items.length; index++) changed[index] = change(items[index] as Item);
  return changed;
}

export function concat<Item>(...lists: Item[][]): Item[] {
  const all: Item[] = [];
  for (const list of each(lists)) for (const item of each(list)) append(all, item);
  return all;
}

export function keysOfMap<Key>(map: ReadonlyMap<Key, unknown>): Key[] {
  const keys: Key[] = [];
  maps.forEach(map, (_, key) => append(keys, key));
  return keys;
}

export const SafeMap = shield(Map);
export const SafeWeakMap = shield(WeakMap);
