// The functions that a target has.

import { append, forEach, SafeMap, some } from '../base/collections.js';
import { findDescriptor, getDescriptor } from '../base/descriptor.js';
import { getOriginal } from '../base/original.js';
import { type AnyFunction, getPrototypeOf, ownKeys } from '../base/primordials.js';
import { getNativeClassName, isFunction, isPlain, isPrototype, readWithoutReplacing, tryGet } from '../base/values.js';
import { getBuiltinName, isModuleNamespaceObject } from '../hosts/runtime/current-host.js';
import { processes } from '../hosts/runtime/native.js';
import { isBundledNamespace, isCompiledModule } from '../modules/compilers.js';
import { findExportingModule } from '../modules/loaded.js';

export interface PropertyEntry {
  readonly key: PropertyKey;
  readonly value: unknown;
}

/** The members of `target`, inherited ones too, short of `isLast`. It runs only the getters of a module. */
export function listProperties(
  target: object,
  isLast: (prototype: object) => boolean = isRootPrototype,
): PropertyEntry[] {
  const properties: PropertyEntry[] = [];
  const seen = new SafeMap<PropertyKey, true>();
  const hasExportGetters = isModule(target);
  for (
    let current: object | null = target;
    current && (current === target || !isLast(current));
    current = getPrototypeOf(current)
  ) {
    forEach(ownKeys(current), (key) => {
      if (seen.has(key)) return;
      seen.set(key, true);
      if (
        key === 'constructor' &&
        (current !== target || isPrototype(current) || !getDescriptor(current, key)?.enumerable)
      )
        return;
      const value =
        hasExportGetters && current === target ? readExport(current, key) : getDescriptor(current, key)?.value;
      append(properties, { key, value });
    });
  }
  return properties;
}

/** `Object.prototype` or `Function.prototype`, of any realm. */
export function isRootPrototype(prototype: object): boolean {
  const name =
    getNativeClassName(prototype) ??
    getOriginal(getDescriptor(prototype, 'constructor')?.value as AnyFunction | undefined)?.name;
  return (name === 'Object' || name === 'Function') && (isFunction(prototype) || getPrototypeOf(prototype) === null);
}

function isModule(target: object): boolean {
  // The getters of `process` open streams.
  if (some(processes, (process) => process === target)) return false;
  if (
    isModuleNamespaceObject(target) ||
    isCompiledModule(target) ||
    isBundledNamespace(target) ||
    getBuiltinName(target)
  )
    return true;
  return isPlain(target) && findExportingModule(target) !== undefined;
}

/** The value of a member. It runs only the getter of a compiled module. */
export function readProperty(target: object, key: PropertyKey): unknown {
  if (isModuleNamespaceObject(target)) return tryGet(target, key);
  const found = findDescriptor(target, key);
  return found?.get && (isCompiledModule(target) || isBundledNamespace(target))
    ? readExport(target, key)
    : found?.value;
}

function readExport(module: object, key: PropertyKey): unknown {
  if (isModuleNamespaceObject(module)) return tryGet(module, key);
  const found = getDescriptor(module, key);
  // A getter that is not enumerable is most likely there to warn of a deprecation.
  return found?.get && found.enumerable ? readWithoutReplacing(module, key) : found?.value;
}
