// A `Storage` saves any property defined on it as an item, so its methods are faked on its prototype.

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
  // Some implementations copy each method onto the instance, and allow it to be replaced there.
  if (!isSourceOf(method, owner, key)) return item;
  // Some implementations bind the methods to an inner object, so find the receiver with a test call.
  const receiver = withProbe(method, method.createDescriptor(returnThis), () =>
    apply(get(owner, key) as AnyFunction, owner, []),
  );
  method.receiver = (receiver as object | undefined) ?? owner;
  return method;
}

function returnThis(this: unknown): unknown {
  return this;
}
