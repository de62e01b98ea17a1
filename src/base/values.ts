// Type checks that work across realms. A runner may run tests in one realm and Node's builtins in another.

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

/** True for an ordinary object, and false for an array, a `Map`, a promise and the like. */
export function isRecord(value: unknown): value is Record<PropertyKey, unknown> {
  return isObject(value) && (getTypeTag(value) === '[object Object]' || getTypeTag(value) === '[object Module]');
}

/** True for an object literal, or an object with a null prototype. */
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

/** True for a `class`, or a constructor function whose prototype has methods. */
export function isClass(value: AnyFunction): boolean {
  const found = getDescriptor(value, 'prototype');
  if (!isObject(found?.value)) return false;
  return !found.writable || !isPlain(found.value) || some(ownKeys(found.value), (key) => key !== 'constructor');
}

/** True for the same object, or for the prototypes of one builtin class in two realms. */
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

/** Reads a property, and returns `undefined` if that throws. An export throws while its module is still loading. */
export function tryGet(owner: object, key: PropertyKey): unknown {
  try {
    return get(owner, key);
  } catch {
    return undefined;
  }
}

/** Returns the `default` property of a namespace, without running a getter. */
export function getDefaultExport(module: object): unknown {
  try {
    return hasOwn(module, 'default') ? getDescriptor(module, 'default')?.value : undefined;
  } catch {
    return undefined;
  }
}

/** Runs a getter. If it is a lazy getter that replaces itself with a value, this puts the getter back. */
export function readWithoutReplacing(owner: object, key: PropertyKey): unknown {
  const before = getDescriptor(owner, key);
  const value = tryGet(owner, key);
  if (before && !hasSameContent(before, getDescriptor(owner, key))) define(owner, key, before);
  return value;
}
