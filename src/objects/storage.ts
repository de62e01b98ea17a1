// A `Storage` saves whatever is defined on it as an item, so its methods are faked where they live.

import { type AnyFunction, apply, get, getPrototypeOf } from '../base/primordials.js';
import { PropertyPlace } from '../core/places/property.js';
import { isSourceOf, withProbe } from './probe.js';

export function locateInStorage(item: PropertyPlace): PropertyPlace {
  const { owner, key } = item;
  const prototype = getPrototypeOf(owner) as object;
  if (!(key in prototype)) {
    item.noAccessorReason = 'an item of a Storage';
    return item;
  }
  const method = new PropertyPlace(prototype, key, item.importSync);
  // Some keep a copy of each method, and let that be replaced.
  if (!isSourceOf(method, owner, key)) return item;
  // Some bind the methods to an object of their own, so the receiver is found by a call.
  const receiver = withProbe(method, method.createDescriptor(returnThis), () =>
    apply(get(owner, key) as AnyFunction, owner, []),
  );
  method.receiver = (receiver as object | undefined) ?? owner;
  return method;
}

function returnThis(this: unknown): unknown {
  return this;
}
