// Lists the properties of a target, for `fakeAll` and `fakeInstance`.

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

/**
 * Lists own and inherited properties, and stops before the prototype that `isLast` accepts.
 * Only a module's getters run.
 */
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

/** True for `Object.prototype` and `Function.prototype` of any realm. */
export function isRootPrototype(prototype: object): boolean {
  const name =
    getNativeClassName(prototype) ??
    getOriginal(getDescriptor(prototype, 'constructor')?.value as AnyFunction | undefined)?.name;
  return (name === 'Object' || name === 'Function') && (isFunction(prototype) || getPrototypeOf(prototype) === null);
}

function isModule(target: object): boolean {
  // Running the getters of `process` would open its streams.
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

/** Returns a property's value. It runs a getter only if the target is a compiled module. */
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
  // A non-enumerable getter on a module probably prints a deprecation warning.
  return found?.get && found.enumerable ? readWithoutReplacing(module, key) : found?.value;
}
