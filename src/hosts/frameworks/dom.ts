import { describe } from '../../base/descriptor.js';
import { type AnyFunction, getPrototypeOf, hasOwn, tagOf } from '../../base/primordials.js';
import { nativeClassName, peek } from '../../base/values.js';
import { isProxy } from '../runtime/current-host.js';
import { hasNode } from '../runtime/native.js';

/** The `Storage` of Node, Deno, jsdom or happy-dom. */
export function isStorage(target: object): boolean {
  const prototype = getPrototypeOf(target);
  if (!prototype || !hasOwn(prototype, 'getItem')) return false;
  const isNamedSo = (describe(prototype, 'constructor')?.value as AnyFunction | undefined)?.name === 'Storage';
  return (
    tagOf(target) === '[object Storage]' || nativeClassName(prototype) === 'Storage' || (isNamedSo && !!isProxy(target))
  );
}

/** A page cannot be kept from its `location`, nor from anything on it. */
export function isLocation(holder: object, key: unknown): boolean {
  return (
    tagOf(holder) === '[object Location]' || (key === 'location' && tagOf(peek(holder, key)) === '[object Location]')
  );
}

/** Asked by one of the few members that a window of another origin shows. */
export function isWindow(value: object): boolean {
  return !hasNode && peek(value, 'window') === value;
}
