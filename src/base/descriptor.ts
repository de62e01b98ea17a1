// A property descriptor that is safe to keep. The language's own inherit from `Object.prototype`,
// where a test may have put a `get` or a `value`.

import { bare, defineProperty, deleteProperty, getOwnPropertyDescriptor, hasOwn, is } from './intrinsics.js';

export interface State {
  readonly value: unknown;
  /** `undefined` for an accessor. */
  readonly writable: boolean | undefined;
  readonly get: (() => unknown) | undefined;
  readonly set: ((value: unknown) => void) | undefined;
  readonly enumerable: boolean;
  readonly configurable: boolean;
}

export function holding(value: unknown, writable = true, enumerable = true, configurable = true): State {
  return { value, writable, get: undefined, set: undefined, enumerable, configurable };
}

export function serving(get: State['get'], set: State['set'], enumerable: boolean, configurable = true): State {
  return { value: undefined, writable: undefined, get, set, enumerable, configurable };
}

export function describe(holder: object, key: PropertyKey): State | undefined {
  const found = getOwnPropertyDescriptor(holder, key);
  if (!found) return undefined;
  const { enumerable = false, configurable } = found;
  return hasOwn(found, 'value')
    ? holding(found.value, found.writable, enumerable, configurable)
    : serving(found.get, found.set, enumerable, configurable);
}

export function define(holder: object, key: PropertyKey, state: State): boolean {
  const { value, writable, get, set, enumerable, configurable } = state;
  if (writable === undefined) return defineProperty(holder, key, bare({ get, set, enumerable, configurable }));
  const descriptor = { value, writable, enumerable, configurable };
  // The engine reads an ordinary object much faster than a bare one.
  return defineProperty(holder, key, 'get' in descriptor || 'set' in descriptor ? bare(descriptor) : descriptor);
}

/** Runs `work` while `holder[key]` is `value`. It is for switches of the runtime, which no fake should notice. */
export function withProperty<Result>(holder: object, key: PropertyKey, value: unknown, work: () => Result): Result {
  const before = describe(holder, key);
  define(holder, key, holding(value, true, before?.enumerable));
  try {
    return work();
  } finally {
    if (before) define(holder, key, before);
    else deleteProperty(holder, key);
  }
}

export function sameContent(one: State | undefined, other: State | undefined): boolean {
  if (!one || !other) return one === other;
  return is(one.value, other.value) && one.get === other.get && one.set === other.set;
}

export function sameAttributes(one: State, other: State): boolean {
  return (
    one.writable === other.writable && one.enumerable === other.enumerable && one.configurable === other.configurable
  );
}

export function sameState(one: State | undefined, other: State | undefined): boolean {
  return one && other ? sameContent(one, other) && sameAttributes(one, other) : one === other;
}

export function isLocked(state: State | undefined): boolean {
  return !!state && !state.configurable && !state.writable;
}
