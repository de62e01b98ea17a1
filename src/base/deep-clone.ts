// Implements the option `record: 'copy'`.

import { append, forEach, SafeMap } from './collections.js';
import { type Descriptor, define, getDescriptor } from './descriptor.js';
import { isDouble } from './doubles.js';
import { getOriginal } from './original.js';
import {
  getPrototypeOf,
  getTypeTag,
  hasOwn,
  mapMethods,
  ownKeys,
  SafeDate,
  setPrototypeOf,
  toStringTag,
} from './primordials.js';
import { getNativeClassName, isFunction, isRecord } from './values.js';

/** Clones plain objects, arrays, `Map`, `Set` and `Date`. It uses a loop, so deep nesting cannot overflow the stack. */
export function deepClone<Value>(value: Value): Value {
  const clones = new SafeMap<unknown, object>();
  const pending: object[] = [];
  const getClone = (item: unknown): unknown => {
    const clone = clones.get(item) ?? (typeof item === 'object' && item !== null && tryCreateEmptyClone(item));
    if (!clone) return item;
    if (!clones.has(item)) clones.set(append(pending, item as object), clone);
    return clone;
  };
  const root = getClone(value);
  forEach(pending, (source) => {
    const clone = clones.get(source) as object;
    const kind = getDataType(source);
    if (kind === 'Map')
      (source as Map<unknown, unknown>).forEach(
        (item, key) => void mapMethods.set(clone, getClone(key), getClone(item)),
      );
    if (kind === 'Set') (source as Set<unknown>).forEach((item) => void (clone as Set<unknown>).add(getClone(item)));
    forEach(ownKeys(source), (key) => {
      const found = getDescriptor(source, key) as Descriptor;
      // A getter is copied without being run.
      define(clone, key, found.writable === undefined ? found : { ...found, value: getClone(found.value) });
    });
  });
  return root as Value;
}

/** A Proxy may throw when it is inspected. The call must not fail for that, so such an argument is kept as it is. */
function tryCreateEmptyClone(value: object): object | undefined {
  try {
    forEach(ownKeys(value), (key) => getDescriptor(value, key));
    return createEmptyClone(value);
  } catch {
    return undefined;
  }
}

/** Returns the name of the builtin class that `value` is a direct instance of. */
function getDataType(value: object): string | undefined {
  const prototype = getPrototypeOf(value);
  if (prototype === null) return isRecord(value) && !hasOwn(value, toStringTag) ? 'Object' : undefined;
  const type = getOriginal(getDescriptor(prototype, 'constructor')?.value);
  // Fake timers replace `Date` with a subclass of it, which they mark as `isFake`.
  if (isFunction(type) && 'isFake' in type && getTypeTag(value) === '[object Date]') return 'Date';
  return isFunction(type) && !isDouble(value) ? getNativeClassName({ constructor: type }) : undefined;
}

/** The clone gets the prototype of `value`, which may come from another realm. */
function createEmptyClone(value: object): object | undefined {
  const kind = getDataType(value);
  if (getTypeTag(value) !== `[object ${kind}]`) return undefined;
  let empty: object;
  if (kind === 'Object') empty = {};
  else if (kind === 'Array') empty = [];
  else if (kind === 'Map') empty = new Map();
  else if (kind === 'Set') empty = new Set();
  else if (kind === 'Date') empty = new SafeDate(+value);
  else return undefined;
  setPrototypeOf(empty, getPrototypeOf(value));
  return empty;
}
