import { getDescriptor } from '../../base/descriptor.js';
import { type AnyFunction, getPrototypeOf, getTypeTag, hasOwn } from '../../base/primordials.js';
import { getNativeClassName, tryGet } from '../../base/values.js';
import { isProxy } from '../runtime/current-host.js';
import { hasNode } from '../runtime/native.js';

/** True for a `Storage` of Node, Deno, jsdom or happy-dom. */
export function isStorage(target: object): boolean {
  const prototype = getPrototypeOf(target);
  if (!prototype || !hasOwn(prototype, 'getItem')) return false;
  const isNamedStorage =
    (getDescriptor(prototype, 'constructor')?.value as AnyFunction | undefined)?.name === 'Storage';
  return (
    getTypeTag(target) === '[object Storage]' ||
    getNativeClassName(prototype) === 'Storage' ||
    (isNamedStorage && !!isProxy(target))
  );
}

/** True for `window.location` and its properties, which a page cannot redefine. */
export function isLocation(owner: object, key: unknown): boolean {
  return (
    getTypeTag(owner) === '[object Location]' ||
    (key === 'location' && getTypeTag(tryGet(owner, key)) === '[object Location]')
  );
}

/** Reads `window`, one of the few properties that a cross-origin window allows. */
export function isWindow(value: object): boolean {
  return !hasNode && tryGet(value, 'window') === value;
}
