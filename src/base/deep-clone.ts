// The option `record: 'copy'`.

import { append, forEach, SafeMap } from './collections.js';
import { type Descriptor, define, describe } from './descriptor.js';
import { isDouble } from './doubles.js';
import { originalOf } from './original.js';
import { getPrototypeOf, hasOwn, maps, ownKeys, SafeDate, setPrototypeOf, tagOf, toStringTag } from './primordials.js';
import { isFunction, isRecord, nativeClassName } from './values.js';

/** Copies plain objects, arrays, `Map`, `Set` and `Date`. It is a loop and no recursion, so that any depth fits. */
export function snapshot<Value>(value: Value): Value {
  const copies = new SafeMap<unknown, object>();
  const pending: object[] = [];
  const copyOf = (item: unknown): unknown => {
    const copy = copies.get(item) ?? (typeof item === 'object' && item !== null && tryEmptyLike(item));
    if (!copy) return item;
    if (!copies.has(item)) copies.set(append(pending, item as object), copy);
    return copy;
  };
  const whole = copyOf(value);
  forEach(pending, (source) => {
    const copy = copies.get(source) as object;
    const kind = kindOfData(source);
    if (kind === 'Map')
      (source as Map<unknown, unknown>).forEach((item, key) => void maps.set(copy, copyOf(key), copyOf(item)));
    if (kind === 'Set') (source as Set<unknown>).forEach((item) => void (copy as Set<unknown>).add(copyOf(item)));
    forEach(ownKeys(source), (key) => {
      const found = describe(source, key) as Descriptor;
      // A getter is kept, and not run.
      define(copy, key, found.writable === undefined ? found : { ...found, value: copyOf(found.value) });
    });
  });
  return whole as Value;
}

/** A Proxy may throw when it is inspected. The call must not fail for that, so such an argument is kept as it is. */
function tryEmptyLike(value: object): object | undefined {
  try {
    forEach(ownKeys(value), (key) => describe(value, key));
    return emptyLike(value);
  } catch {
    return undefined;
  }
}

/** An instance of a subclass is none of these. */
function kindOfData(value: object): string | undefined {
  const prototype = getPrototypeOf(value);
  if (prototype === null) return isRecord(value) && !hasOwn(value, toStringTag) ? 'Object' : undefined;
  const type = originalOf(describe(prototype, 'constructor')?.value);
  // Fake timers replace `Date` with a subclass of it, which they mark as `isFake`.
  if (isFunction(type) && 'isFake' in type && tagOf(value) === '[object Date]') return 'Date';
  return isFunction(type) && !isDouble(value) ? nativeClassName({ constructor: type }) : undefined;
}

/** It has the prototype of `value`, which may be of another realm. */
function emptyLike(value: object): object | undefined {
  const kind = kindOfData(value);
  if (tagOf(value) !== `[object ${kind}]`) return undefined;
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
