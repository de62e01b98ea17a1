// What kind of value is this? The answers hold across realms, because a runner may have its tests
// in one realm and the runtime's own modules in another.

import { filter, some } from './collections.js';
import { define, describe, sameContent } from './descriptor.js';
import { type AnyFunction, execute, get, getPrototypeOf, hasOwn, ownKeys, sourceOf, tagOf } from './primordials.js';

export function isObject(value: unknown): value is object {
  return (typeof value === 'object' && value !== null) || typeof value === 'function';
}

export function isFunction(value: unknown): value is AnyFunction {
  return typeof value === 'function';
}

export function isKey(value: unknown): value is PropertyKey {
  return typeof value === 'string' || typeof value === 'symbol' || typeof value === 'number';
}

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return isObject(value) && isFunction((value as PromiseLike<unknown>).then);
}

/** An object that is only its keys: no array, `Map`, promise or the like. */
export function isRecord(value: unknown): value is Record<PropertyKey, unknown> {
  return isObject(value) && (tagOf(value) === '[object Object]' || tagOf(value) === '[object Module]');
}

/** Made by an object literal, or with no prototype. */
export function isPlain(value: object): boolean {
  const prototype = getPrototypeOf(value);
  return prototype === null || getPrototypeOf(prototype) === null;
}

export function isPrototype(value: object): boolean {
  const type = describe(value, 'constructor')?.value;
  return isFunction(type) && type.prototype === value;
}

export function inheritsFrom(heir: object, ancestor: object): boolean {
  for (let link = getPrototypeOf(heir); link; link = getPrototypeOf(link)) if (link === ancestor) return true;
  return false;
}

export function enumerableKeys(value: object): (string | symbol)[] {
  return filter(ownKeys(value), (key) => describe(value, key)?.enumerable);
}

/** Declared with `class`, or a constructor function that has methods. */
export function isClass(value: AnyFunction): boolean {
  const found = describe(value, 'prototype');
  if (!isObject(found?.value)) return false;
  return !found.writable || !isPlain(found.value) || some(ownKeys(found.value), (key) => key !== 'constructor');
}

/** The same prototype, or the prototypes of one builtin class in two realms. */
export function isSamePrototype(one: object | null, other: object | null): boolean {
  if (one === other) return true;
  const name = nativeClassName(one);
  return name !== undefined && name === nativeClassName(other);
}

export function nativeClassName(prototype: object | null): string | undefined {
  const owner = prototype && describe(prototype, 'constructor')?.value;
  if (!isFunction(owner)) return undefined;
  return execute(/^function (\w+)\(\) \{\s*\[native code\]/, sourceOf(owner))?.[1];
}

/** Reads a member that may throw, as the exports of a module do while it is still starting. */
export function peek(holder: object, key: PropertyKey): unknown {
  try {
    return get(holder, key);
  } catch {
    return undefined;
  }
}

/** What a namespace, or a copy of a module, has as its default export. No getter is run for it. */
export function defaultOf(module: object): unknown {
  try {
    return hasOwn(module, 'default') ? describe(module, 'default')?.value : undefined;
  } catch {
    return undefined;
  }
}

/** Runs a getter, and puts it back if it is a lazy one that replaces itself. */
export function readThrough(holder: object, key: PropertyKey): unknown {
  const before = describe(holder, key);
  const value = peek(holder, key);
  if (before && !sameContent(before, describe(holder, key))) define(holder, key, before);
  return value;
}
