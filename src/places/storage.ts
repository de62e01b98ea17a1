// A `Storage` saves whatever is defined on it as an item, so its methods are faked where they live.

import { describe } from '../base/descriptor.js';
import { type AnyFunction, apply, get, getPrototypeOf, hasOwn, isProxy, tagOf } from '../base/intrinsics.js';
import { nativeClassName } from '../base/values.js';
import { feeds, probe } from './holders.js';
import { Property } from './property.js';

/** That of Node, Deno, jsdom or happy-dom. */
export function isStorage(target: object): boolean {
  const prototype = getPrototypeOf(target);
  if (!prototype || !hasOwn(prototype, 'getItem')) return false;
  const isNamedSo = (describe(prototype, 'constructor')?.value as AnyFunction | undefined)?.name === 'Storage';
  return (
    tagOf(target) === '[object Storage]' || nativeClassName(prototype) === 'Storage' || (isNamedSo && isProxy(target))
  );
}

export function inStorage(item: Property): Property {
  const { holder, key } = item;
  const prototype = getPrototypeOf(holder) as object;
  if (!(key in prototype)) {
    item.fixed = 'an item of a Storage';
    return item;
  }
  const method = new Property(prototype, key);
  // happy-dom keeps a copy of each method, and lets that be replaced.
  if (!feeds(method, holder, key)) return item;
  // Deno binds the methods to an object of its own, so the receiver is found by a call.
  const receiver = probe(method, ownReceiver, () => apply(get(holder, key) as AnyFunction, holder, []));
  method.receiver = (receiver as object | undefined) ?? holder;
  return method;
}

function ownReceiver(this: unknown): unknown {
  return this;
}
