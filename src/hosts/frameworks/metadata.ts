// `reflect-metadata` stores its entries by function identity, so a dummy needs its own copy of them.

import { withFakesBypassed } from '../../base/bypass.js';
import { type AnyFunction, ownKeys } from '../../base/primordials.js';
import { isObject } from '../../base/values.js';

interface Metadata {
  getOwnMetadataKeys?(target: object, member?: PropertyKey): unknown[];
  getOwnMetadata(name: unknown, target: object, member?: PropertyKey): unknown;
  defineMetadata(name: unknown, value: unknown, target: object, member?: PropertyKey): void;
}

/** The polyfill adds its functions to this object, perhaps after the library has loaded. */
const api = Reflect as unknown as Metadata;

export function copyMetadata(original: AnyFunction, dummy: AnyFunction): void {
  if (!api.getOwnMetadataKeys) return;
  withFakesBypassed(() => {
    // NestJS stores a method's parameters under the class and the method's name.
    const methods = isObject(original.prototype) ? ownKeys(original.prototype) : [];
    for (const member of [undefined, ...ownKeys(original), ...methods]) {
      for (const name of api.getOwnMetadataKeys?.(original, member) ?? []) {
        api.defineMetadata(name, api.getOwnMetadata(name, original, member), dummy, member);
      }
    }
  });
}
