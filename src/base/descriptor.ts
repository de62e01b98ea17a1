// Property descriptors that have every field set. A native descriptor inherits its missing fields from
// `Object.prototype`, where a test may have put a `get` or a `value`.

import {
  defineProperty,
  deleteProperty,
  getOwnPropertyDescriptor,
  getPrototypeOf,
  hasOwn,
  is,
  withNullPrototype,
} from './primordials.js';

export interface Descriptor {
  readonly value: unknown;
  /** `undefined` for an accessor. */
  readonly writable: boolean | undefined;
  readonly get: (() => unknown) | undefined;
  readonly set: ((value: unknown) => void) | undefined;
  readonly enumerable: boolean;
  readonly configurable: boolean;
}

export function dataDescriptor(value: unknown, writable = true, enumerable = true, configurable = true): Descriptor {
  return { value, writable, get: undefined, set: undefined, enumerable, configurable };
}

export function accessorDescriptor(
  get: Descriptor['get'],
  set: Descriptor['set'],
  enumerable: boolean,
  configurable = true,
): Descriptor {
  return { value: undefined, writable: undefined, get, set, enumerable, configurable };
}

export function getDescriptor(owner: object, key: PropertyKey): Descriptor | undefined {
  const found = getOwnPropertyDescriptor(owner, key);
  if (!found) return undefined;
  const { enumerable = false, configurable } = found;
  return hasOwn(found, 'value')
    ? dataDescriptor(found.value, found.writable, enumerable, configurable)
    : accessorDescriptor(found.get, found.set, enumerable, configurable);
}

/** Returns the descriptor from `owner`, or from the nearest prototype that has the key. */
export function findDescriptor(owner: object | null, key: PropertyKey): Descriptor | undefined {
  for (let ancestor = owner; ancestor; ancestor = getPrototypeOf(ancestor)) {
    const found = getDescriptor(ancestor, key);
    if (found) return found;
  }
  return undefined;
}

export function define(owner: object, key: PropertyKey, descriptor: Descriptor): boolean {
  const { value, writable, get, set, enumerable, configurable } = descriptor;
  if (writable === undefined)
    return defineProperty(owner, key, withNullPrototype({ get, set, enumerable, configurable }));
  const plain = { value, writable, enumerable, configurable };
  // V8 reads an ordinary object much faster than one with a null prototype.
  return defineProperty(owner, key, 'get' in plain || 'set' in plain ? withNullPrototype(plain) : plain);
}

/** Runs `work` while `owner[key]` is `value`. Use it for runtime settings: it bypasses any fake on the property. */
export function withTemporaryValue<Result>(
  owner: object,
  key: PropertyKey,
  value: unknown,
  work: () => Result,
): Result {
  const before = getDescriptor(owner, key);
  define(owner, key, dataDescriptor(value, true, before?.enumerable));
  try {
    return work();
  } finally {
    if (before) define(owner, key, before);
    else deleteProperty(owner, key);
  }
}

export function hasSameContent(one: Descriptor | undefined, other: Descriptor | undefined): boolean {
  if (!one || !other) return one === other;
  return is(one.value, other.value) && one.get === other.get && one.set === other.set;
}

export function hasSameAttributes(one: Descriptor, other: Descriptor): boolean {
  return (
    one.writable === other.writable && one.enumerable === other.enumerable && one.configurable === other.configurable
  );
}

export function isSameDescriptor(one: Descriptor | undefined, other: Descriptor | undefined): boolean {
  return one && other ? hasSameContent(one, other) && hasSameAttributes(one, other) : one === other;
}

export function isImmutable(descriptor: Descriptor | undefined): boolean {
  return !!descriptor && !descriptor.configurable && !descriptor.writable;
}
