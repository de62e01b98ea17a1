// What kind of value is this? The answers hold across realms, because a runner may have its tests
// in one realm and the runtime's own modules in another.

import { filter, some } from './collections.js';
import { define, getDescriptor, hasSameContent } from './descriptor.js';
import {
  type AnyFunction,
  get,
  getPrototypeOf,
  getSourceText,
  getTypeTag,
  hasOwn,
  ownKeys,
  regexpExec,
} from './primordials.js';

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
  return isObject(value) && (getTypeTag(value) === '[object Object]' || getTypeTag(value) === '[object Module]');
}

/** Made by an object literal, or with no prototype. */
export function isPlain(value: object): boolean {
  const prototype = getPrototypeOf(value);
  return prototype === null || getPrototypeOf(prototype) === null;
}

export function isPrototype(value: object): boolean {
  const type = getDescriptor(value, 'constructor')?.value;
  return isFunction(type) && type.prototype === value;
}

export function inheritsFrom(object: object, ancestor: object): boolean {
  for (let prototype = getPrototypeOf(object); prototype; prototype = getPrototypeOf(prototype))
    if (prototype === ancestor) return true;
  return false;
}

export function enumerableKeys(value: object): (string | symbol)[] {
  return filter(ownKeys(value), (key) => getDescriptor(value, key)?.enumerable);
}

/** Declared with `class`, or a constructor function that has methods. */
export function isClass(value: AnyFunction): boolean {
  const found = getDescriptor(value, 'prototype');
  if (!isObject(found?.value)) return false;
  return !found.writable || !isPlain(found.value) || some(ownKeys(found.value), (key) => key !== 'constructor');
}

/** The same prototype, or the prototypes of one builtin class in two realms. */
export function isSamePrototype(one: object | null, other: object | null): boolean {
  if (one === other) return true;
  const name = getNativeClassName(one);
  return name !== undefined && name === getNativeClassName(other);
}

export function getNativeClassName(prototype: object | null): string | undefined {
  const type = prototype && getDescriptor(prototype, 'constructor')?.value;
  if (!isFunction(type)) return undefined;
  return regexpExec(/^function (\w+)\(\) \{\s*\[native code\]/, getSourceText(type))?.[1];
}

/** Reads a member that may throw, as the exports of a module do while it is still starting. */
export function tryGet(owner: object, key: PropertyKey): unknown {
  try {
    return get(owner, key);
  } catch {
    return undefined;
  }
}

/** What a namespace, or a copy of a module, has as its default export. No getter is run for it. */
export function getDefaultExport(module: object): unknown {
  try {
    return hasOwn(module, 'default') ? getDescriptor(module, 'default')?.value : undefined;
  } catch {
    return undefined;
  }
}

/** Runs a getter, and puts it back if it is a lazy one that replaces itself. */
export function readWithoutReplacing(owner: object, key: PropertyKey): unknown {
  const before = getDescriptor(owner, key);
  const value = tryGet(owner, key);
  if (before && !hasSameContent(before, getDescriptor(owner, key))) define(owner, key, before);
  return value;
}
