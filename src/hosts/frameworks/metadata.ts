// `reflect-metadata` stores its entries by function identity, so a dummy needs its own copy of them.

import { withFakesBypassed } from '../../base/bypass.js';
import { type AnyFunction, ownKeys } from '../../base/primordials.js';
import { isObject } from '../../base/values.js';

interface Metadata {
  getOwnMetadataKeys?(target: object, key?: PropertyKey): unknown[];
  getOwnMetadata(name: unknown, target: object, key?: PropertyKey): unknown;
  defineMetadata(name: unknown, value: unknown, target: object, key?: PropertyKey): void;
}

/** The polyfill adds its functions to this object, perhaps after the library has loaded. */
const reflect = Reflect as unknown as Metadata;

export function copyMetadata(original: AnyFunction, dummy: AnyFunction): void {
  if (!reflect.getOwnMetadataKeys) return;
  withFakesBypassed(() => {
    // NestJS stores a method's parameters under the class and the method's name.
    const methods = isObject(original.prototype) ? ownKeys(original.prototype) : [];
    for (const key of [undefined, ...ownKeys(original), ...methods]) {
      for (const name of reflect.getOwnMetadataKeys?.(original, key) ?? []) {
        reflect.defineMetadata(name, reflect.getOwnMetadata(name, original, key), dummy, key);
      }
    }
  });
}
