// Builds the value that `require` or `import` gets for a stand-in. It never changes the test's object or the real module.

import { some } from '../../base/collections.js';
import { accessorDescriptor, dataDescriptor, define, findDescriptor } from '../../base/descriptor.js';
import {
  type AnyFunction,
  apply,
  construct,
  get,
  getSourceText,
  hasOwn,
  SafeProxy,
  set,
} from '../../base/primordials.js';
import { isFunction, isObject } from '../../base/values.js';
import type { StandIn } from '../request.js';

type Partial = Extract<StandIn, { kind: 'partial' }>;

/** Called with a name that `withOriginal` was given, but that the real module lacks. It must throw. */
type OnMissing = (name: string) => never;

/** Returns what `require` gets. Compiled code uses the `default` of that value only if `__esModule` is set. */
export function toRequired(exports: unknown): unknown {
  if (!isObject(exports) || !('default' in exports)) return exports;
  return new SafeProxy(exports, { get: (target, key) => key === '__esModule' || get(target, key) });
}

/** Returns what `require` gets for `withOriginal`. */
export function mergeRequired(standIn: Partial, real: unknown, onMissing: OnMissing): unknown {
  const { exports } = standIn;
  const isCompiled = isObject(real) && get(real, '__esModule') && 'default' in real;
  // For a module compiled from ES syntax, the stand-in must mean the same as it does without the compiler.
  if (isCompiled) return overlay(real, mergeImported(standIn, real, onMissing));
  checkNames(exports, isObject(real) ? [real] : [], onMissing);
  if (isObject(real)) return overlay(real, exports);
  return isFunction(exports) ? exports : real;
}

/** Returns an object with the exports that `withOriginal` replaces in an ES module. It always has a `default`. */
export function mergeImported(
  { exports, defaultProperties }: Partial,
  namespace: object,
  onMissing: OnMissing,
): object {
  const realDefault = get(namespace, 'default');
  const defaults = isObject(realDefault) ? [realDefault] : [];
  checkNames(exports, [namespace, ...defaults], onMissing);
  if (isFunction(exports) && !('default' in namespace)) onMissing('default');
  if (defaultProperties) checkNames(defaultProperties, defaults, onMissing);

  const merged = forwardProperties({}, exports);
  // `import os from 'node:os'` must see the stand-in too, as must the users of `export default { query }`.
  const changesDefault =
    isFunction(exports) || Object.keys(exports).some((name) => defaults.some((real) => name in real));
  const overrides = defaultProperties ?? (changesDefault && !hasOwn(exports, 'default') ? exports : undefined);
  if (overrides)
    define(merged, 'default', dataDescriptor(isObject(realDefault) ? overlay(realDefault, overrides) : overrides));
  else if (!hasOwn(exports, 'default')) forwardProperty(merged, namespace, 'default', true);
  return merged;
}

function checkNames(exports: object, sources: object[], onMissing: OnMissing): void {
  // A mock function has properties of its own, which are not exports.
  for (const name of isFunction(exports) ? [] : Object.keys(exports)) {
    if (!some(sources, (source) => name in source)) onMissing(name);
  }
}

/** Gives `target` a live view of each enumerable property of `source`, so that it follows later fakes on `source`. */
export function forwardProperties<Target extends object>(target: Target, source: object): Target {
  for (const key of Object.keys(source)) forwardProperty(target, source, key, true);
  return target;
}

function forwardProperty(target: object, source: object, key: PropertyKey, enumerable: boolean): void {
  define(
    target,
    key,
    accessorDescriptor(
      () => get(source, key),
      (value) => void set(source, key, value),
      enumerable,
    ),
  );
}

/** Returns an object that has the properties of `overrides`, and inherits the rest from `real`. */
function overlay(real: object, overrides: object): object {
  if (isFunction(overrides) && Reflect.ownKeys(real).every((key) => key in overrides)) return overrides;
  const called = [overrides, real].find(isFunction);
  const result = Object.setPrototypeOf(called ? createForwarder(called) : {}, real);
  bindMethodsThatNeedRealThis(result, real);
  return forwardProperties(forwardProperties(result, real), overrides);
}

function createForwarder(target: AnyFunction): AnyFunction {
  function forwarder(this: unknown, ...args: unknown[]): unknown {
    return new.target
      ? construct(target, args, new.target === forwarder ? target : new.target)
      : apply(target, this, args);
  }
  forwarder.prototype = target.prototype;
  for (const key of ['name', 'length'] as const) define(forwarder, key, dataDescriptor(target[key], false, false));
  return forwarder;
}

/** A method that uses `#private` fields or a builtin's internal slots throws unless `this` is the real object. */
function bindMethodsThatNeedRealThis(result: object, real: object): void {
  for (
    let owner = real;
    Object.getPrototypeOf(owner) && owner !== Function.prototype;
    owner = Object.getPrototypeOf(owner)
  ) {
    for (const key of Reflect.ownKeys(owner)) {
      const { value, get: getter, enumerable = false } = findDescriptor(real, key) ?? {};
      if (key === 'constructor' || (enumerable && owner === real)) continue;
      if (getter) forwardProperty(result, real, key, false);
      else if (isFunction(value) && /\.#|\[native code\]/.test(getSourceText(value))) {
        define(result, key, dataDescriptor(value.bind(real), true, false));
      }
    }
  }
}
