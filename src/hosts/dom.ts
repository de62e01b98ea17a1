import { describe } from '../base/descriptor.js';
import { type AnyFunction, getPrototypeOf, hasOwn, tagOf } from '../base/intrinsics.js';
import { nativeClassName } from '../base/values.js';
import { isProxy } from './node.js';

/** The `Storage` of Node, Deno, jsdom or happy-dom. */
export function isStorage(target: object): boolean {
  const prototype = getPrototypeOf(target);
  if (!prototype || !hasOwn(prototype, 'getItem')) return false;
  const isNamedSo = (describe(prototype, 'constructor')?.value as AnyFunction | undefined)?.name === 'Storage';
  return (
    tagOf(target) === '[object Storage]' || nativeClassName(prototype) === 'Storage' || (isNamedSo && isProxy(target))
  );
}
