// Array and Map helpers that avoid the builtin methods, since a test may have faked those.

import { apply, mapMethods } from './primordials.js';

/** Creates a subclass that has its own copy of every method, so that fakes on the base class do not affect it. */
export function subclassWithOwnMethods<Class extends new () => object>(Base: Class): Class {
  class Subclass extends (Base as new () => object) {
    // biome-ignore lint/complexity/noUselessConstructor: the implicit one may spread its arguments
    constructor() {
      super();
    }
  }
  Object.defineProperties(Subclass.prototype, Object.getOwnPropertyDescriptors(Base.prototype));
  return Subclass as Class;
}

/** Use this instead of `for...of`. It also visits items that are appended during the loop. */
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

export function concat<Item>(...lists: ArrayLike<Item>[]): Item[] {
  const all: Item[] = [];
  forEach(lists, (list) => forEach(list, (item) => append(all, item)));
  return all;
}

export function keysOfMap<Key>(map: ReadonlyMap<Key, unknown>): Key[] {
  const keys: Key[] = [];
  mapMethods.forEach(map, (_, key) => append(keys, key));
  return keys;
}

const nextEntry = new Map().keys().next;

/** Returns the oldest key of a `SafeMap` that passes `test`. */
export function findFirstKey<Key>(map: ReadonlyMap<Key, unknown>, test?: (key: Key) => boolean): Key | undefined {
  const keys = map.keys();
  for (;;) {
    const { done, value } = apply(nextEntry, keys, []);
    if (done || !test || test(value)) return value;
  }
}

export const SafeMap = subclassWithOwnMethods(Map);
export const SafeWeakMap = subclassWithOwnMethods(WeakMap);
