import { append, each, SafeMap, some } from '../base/collections.js';
import { define, describe, sameContent } from '../base/descriptor.js';
import { type AnyFunction, getPrototypeOf, ownKeys } from '../base/intrinsics.js';
import { originalOf } from '../base/original.js';
import { isFunction, isPlain, nativeClassName, peek } from '../base/values.js';
import { builtinName, isCompiledModule, isModuleNamespaceObject, moduleExporting, processes } from '../hosts/index.js';
import type { Place } from './place.js';

/** The keys under which `target` has a function, its own or inherited. It runs only the getters of a module. */
export function functionKeys(target: object): PropertyKey[] {
  const keys: PropertyKey[] = [];
  const seen = new SafeMap<PropertyKey, true>().set('constructor', true);
  const servesExports = isModule(target);
  for (let link: object | null = target; link && !(link !== target && isUniversal(link)); link = getPrototypeOf(link)) {
    for (const key of each(ownKeys(link))) {
      if (seen.has(key)) continue;
      seen.set(key, true);
      const value = servesExports && link === target ? exportAt(link, key) : describe(link, key)?.value;
      if (isFunction(value)) append(keys, key);
    }
  }
  return keys;
}

/** `Object.prototype` or `Function.prototype`, of any realm. */
function isUniversal(prototype: object): boolean {
  const name =
    nativeClassName(prototype) ??
    originalOf(describe(prototype, 'constructor')?.value as AnyFunction | undefined)?.name;
  return (name === 'Object' || name === 'Function') && (isFunction(prototype) || getPrototypeOf(prototype) === null);
}

function isModule(target: object): boolean {
  // The getters of `process` open streams.
  if (some(processes, (process) => process === target)) return false;
  if (isModuleNamespaceObject(target) || isCompiledModule(target) || builtinName(target)) return true;
  return isPlain(target) && moduleExporting(target) !== undefined;
}

/** What the getter in `place` serves. */
export function functionServedAt({ holder, key }: Place): unknown {
  return readThrough(holder, key as PropertyKey);
}

function exportAt(module: object, key: PropertyKey): unknown {
  if (isModuleNamespaceObject(module)) return peek(module, key);
  const before = describe(module, key);
  // A getter that is not enumerable is most likely there to warn of a deprecation.
  if (!before?.get || !before.enumerable) return before?.value;
  return readThrough(module, key);
}

function readThrough(holder: object, key: PropertyKey): unknown {
  const before = describe(holder, key);
  const value = peek(holder, key);
  // A lazy getter has now replaced itself.
  if (before && !sameContent(before, describe(holder, key))) define(holder, key, before);
  return value;
}
