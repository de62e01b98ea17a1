// Handles an assignment to a property that is an accessor while it is faked.

import { areFakesBypassed } from '../../base/bypass.js';
import { dataDescriptor, define } from '../../base/descriptor.js';
import { inheritsFrom, isObject } from '../../base/values.js';
import type { Layers, ValueLayer } from './layers.js';
import { PropertyCall } from './property-call.js';
import { runAccessor } from './reading.js';

/**
 * Tries the fakes with `on: 'set'`, and then assigns to the value below all fakes. `changed` is called with the layer
 * that received the value.
 */
export function write(layers: Layers, receiver: unknown, value: unknown, changed: (layer: ValueLayer) => void): void {
  const isolate = layers.getCallerIsolate();
  const bottom = layers.getTopValue(isolate);
  const assign = (given: unknown): void => {
    if (assignToOriginal(layers, bottom, receiver, given)) changed(bottom);
  };
  const top = areFakesBypassed() ? undefined : layers.setters?.newest(isolate, bottom);
  new PropertyCall(bottom, isolate, 'set', assign, receiver, [value], undefined).start(top);
}

/** Returns true if the value was stored in `bottom` itself. */
function assignToOriginal(layers: Layers, bottom: ValueLayer, receiver: unknown, value: unknown): boolean {
  const { owner, key } = layers.place;
  const descriptor = layers.visible(bottom);
  if (descriptor?.set) {
    runAccessor(bottom, descriptor.set, receiver, [value]);
    return false;
  }
  if (descriptor && !descriptor.writable) throw new TypeError(`Cannot assign to read only property '${String(key)}'`);
  // An object that inherits the property gets its own value.
  // Any other receiver is the owner, or the target of its Proxy.
  if (isObject(receiver) && inheritsFrom(receiver, owner)) {
    define(receiver, key as PropertyKey, dataDescriptor(value));
    return false;
  }
  bottom.descriptor = bottom.descriptor ? { ...bottom.descriptor, value } : dataDescriptor(value);
  return true;
}
