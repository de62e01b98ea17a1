// A `Storage` saves whatever is defined on it as an item, so its methods are faked where they live.

import { type AnyFunction, apply, get, getPrototypeOf, hasOwn, tagOf } from '../base/intrinsics.js';
import { nativeClassName } from '../base/values.js';
import { probe } from './holders.js';
import { Property } from './property.js';

/** That of jsdom has a tag, and Node's own is a native class. */
export function isStorage(target: object): boolean {
  const prototype = getPrototypeOf(target);
  if (!prototype || !hasOwn(prototype, 'getItem')) return false;
  return tagOf(target) === '[object Storage]' || nativeClassName(prototype) === 'Storage';
}

export function inStorage(item: Property): Property {
  const { holder, key } = item;
  item.fixed = 'an item of a Storage';
  if (!item.inherited()) return item;
  const method = new Property(getPrototypeOf(holder) as object, key);
  // Deno binds the methods to an object of its own, so the receiver is found by a call.
  const receiver = probe(method, ownReceiver, () => apply(get(holder, key) as AnyFunction, holder, []));
  method.receiver = (receiver as object | undefined) ?? holder;
  return method;
}

function ownReceiver(this: unknown): unknown {
  return this;
}
