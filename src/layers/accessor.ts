// Reads and writes of a member whose value depends on a fake, or on who is asking.

import { respond } from '../answers/builder.js';
import { preview } from '../answers/sequence.js';
import { Signal } from '../answers/signals.js';
import { define, holding, sameContent } from '../base/descriptor.js';
import { apply } from '../base/intrinsics.js';
import { isQuiet, withQuiet } from '../base/quiet.js';
import { inheritsFrom, isFunction, isObject } from '../base/values.js';
import { fillImports } from '../hosts/index.js';
import { dummyOver } from './dummies.js';
import type { Isolate } from './isolate.js';
import type { Layer } from './layer-list.js';
import type { FakeLayer, Layers, ValueLayer } from './layers.js';
import { MemberCall } from './member-call.js';

export function valueIn(layers: Layers, bottom: ValueLayer, receiver: unknown): unknown {
  const descriptor = layers.shown(bottom);
  return descriptor?.get ? runAccessor(layers, bottom, descriptor.get, receiver, []) : descriptor?.value;
}

/** A lazy getter or setter replaces the member. What it leaves goes beneath the fakes. */
function runAccessor(
  { place }: Layers,
  bottom: ValueLayer,
  accessor: object,
  receiver: unknown,
  args: unknown[],
): unknown {
  const before = place.read();
  const result = apply(accessor as () => unknown, receiver, args);
  const after = place.read();
  if (!sameContent(before, after) && after?.configurable) {
    bottom.descriptor = after;
    place.write(before);
  }
  return result;
}

export function reading(
  layers: Layers,
  bottom: Layer,
  isolate: Isolate | undefined,
  receiver: unknown,
  getter: () => unknown,
): MemberCall {
  return new MemberCall(layers, bottom, isolate, 'get', getter, receiver, [], undefined);
}

export function read(layers: Layers, receiver: unknown): unknown {
  const asking = layers.callerIsolate();
  const copying = layers.place.isBeingCopied(asking !== undefined);
  // A named import is one copy for the whole process, so it must show nothing private.
  const isolate = copying ? undefined : asking;
  const bottom = layers.topValue(isolate);
  let original = (): unknown => valueIn(layers, bottom, receiver);
  if (isQuiet() && !copying) return original();

  const top = layers.topFake(bottom, isolate);
  if (top && !top.kind) original = decideKind(top, original);
  if (top && top.kind !== 'call') {
    if (copying) return copyOf(layers, bottom, top, original);
    return reading(layers, bottom, isolate, receiver, original).start(top);
  }
  const value = original();
  // An isolate may call what is copied here, and its fakes must meet that call.
  const faked = top !== undefined || (copying && layers.fakes.hasPrivate);
  return faked && isFunction(value) ? dummyOver(layers, bottom, value) : value;
}

/** Runs the getter to see whether it serves a function. Returns a stand-in, so that it runs only once. */
export function decideKind(layer: FakeLayer, getter: () => unknown): () => unknown {
  try {
    const value = getter();
    layer.kind = isFunction(value) ? 'call' : 'get';
    return () => value;
  } catch (error) {
    // This read goes to the fake. Another receiver may yet get a function, so nothing is decided.
    return () => {
      throw error;
    };
  }
}

/** What a named import holds. Each fake is asked once for it, off the record. */
function copyOf(layers: Layers, bottom: ValueLayer, top: FakeLayer, original: () => unknown): unknown {
  for (let layer: FakeLayer | undefined = top; layer; layer = layers.fakeBeneath(layer, bottom, undefined)) {
    if (layer.copy === undefined) {
      // While it is asked, the fake's own read of the member goes beneath it.
      layer.copy = null;
      try {
        const { answer } = layer.fake;
        const value = fillImports(() =>
          preview(() => withQuiet(false, () => respond(answer, layers.place.holder, []))),
        );
        if (!(value instanceof Signal)) layer.copy = { value };
      } catch {
        // No caller is there to get an error. The next real read raises it.
      }
    }
    if (layer.copy) return layer.copy.value;
  }
  return original();
}

/** Assigns beneath the fakes. Returns the layer whose value has changed. */
export function write(layers: Layers, receiver: unknown, value: unknown): ValueLayer | undefined {
  const bottom = layers.topValue(layers.callerIsolate());
  const descriptor = layers.shown(bottom);
  if (descriptor?.set) {
    runAccessor(layers, bottom, descriptor.set, receiver, [value]);
    return undefined;
  }
  if (descriptor && !descriptor.writable)
    throw new TypeError(`Cannot assign to read only property '${String(layers.place.key)}'`);
  // An heir gets a value of its own. Any other receiver is the holder, or the other side of its Proxy.
  if (isObject(receiver) && inheritsFrom(receiver, layers.place.holder)) {
    define(receiver, layers.place.key as PropertyKey, holding(value));
    return undefined;
  }
  bottom.descriptor = bottom.descriptor ? { ...bottom.descriptor, value } : holding(value);
  return bottom;
}
