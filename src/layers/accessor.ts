// Reads and writes of a member whose value depends on a fake, or on who is asking.

import { respond } from '../answers/builder.js';
import { Signal } from '../answers/signals.js';
import { define, holding, sameContent } from '../base/descriptor.js';
import { apply, inMode, mode } from '../base/intrinsics.js';
import { inheritsFrom, isFunction, isObject } from '../base/values.js';
import { dispatch } from '../calls/dispatch.js';
import type { Call } from '../calls/self-calls.js';
import type { View } from '../lifetime/scope.js';
import { dummyOver } from './dummies.js';
import type { Ask, Floor, Layers } from './layers.js';

export function valueIn(layers: Layers, floor: Floor, receiver: unknown): unknown {
  const state = layers.shown(floor);
  return state?.get ? runAccessor(layers, floor, state.get, receiver, []) : state?.value;
}

/** A lazy getter or setter replaces the member. What it leaves goes beneath the fakes. */
function runAccessor({ place }: Layers, floor: Floor, accessor: object, receiver: unknown, args: unknown[]): unknown {
  const before = place.read();
  const result = apply(accessor as () => unknown, receiver, args);
  const after = place.read();
  if (!sameContent(before, after) && after?.configurable) {
    floor.state = after;
    place.write(before);
  }
  return result;
}

export function reading(layers: Layers, floor: Floor, view: View, thisArg: unknown, original: () => unknown): Call {
  return { layers, floor, view, kind: 'read', original, thisArg, args: [], newTarget: undefined, site: undefined };
}

export function read(layers: Layers, receiver: unknown): unknown {
  const asking = layers.view();
  const copying = layers.place.isBeingCopied(asking !== undefined);
  // A named import is one copy for the whole process, so it must show nothing private.
  const view = copying ? undefined : asking;
  const floor = layers.floor(view);
  let original = (): unknown => valueIn(layers, floor, receiver);
  if (mode.quiet && !copying) return original();

  const top = layers.topAsk(floor, view);
  if (top && !top.kind) original = decideKind(top, original);
  if (top && top.kind !== 'call') {
    if (copying) return copyOf(layers, floor, top, original);
    return dispatch(reading(layers, floor, view, receiver, original), top);
  }
  const value = original();
  // An isolate may call what is copied here, and its fakes must meet that call.
  const faked = top !== undefined || (copying && layers.asks.hasPrivate);
  return faked && isFunction(value) ? dummyOver(layers, floor, value) : value;
}

/** Runs the getter to see whether it serves a function. Returns a stand-in, so that it runs only once. */
export function decideKind(ask: Ask, getter: () => unknown): () => unknown {
  try {
    const value = getter();
    ask.kind = isFunction(value) ? 'call' : 'read';
    return () => value;
  } catch (error) {
    // This read goes to the fake. Another receiver may yet get a function, so nothing is decided.
    return () => {
      throw error;
    };
  }
}

/** What a named import holds. Each fake is asked once for it, off the record. */
function copyOf(layers: Layers, floor: Floor, top: Ask, original: () => unknown): unknown {
  for (let ask: Ask | undefined = top; ask; ask = layers.askBeneath(ask, floor, undefined)) {
    if (ask.copy === undefined) {
      // While it is asked, the fake's own read of the member goes beneath it.
      ask.copy = null;
      try {
        const { answer } = ask.fake;
        const value = inMode('copying', true, () =>
          inMode('quiet', false, () => respond(answer, layers.place.holder, [])),
        );
        if (!(value instanceof Signal)) ask.copy = { value };
      } catch {
        // No caller is there to get an error. The next real read raises it.
      }
    }
    if (ask.copy) return ask.copy.value;
  }
  return original();
}

/** Assigns beneath the fakes. Returns the floor if its own value has changed. */
export function write(layers: Layers, receiver: unknown, value: unknown): Floor | undefined {
  const floor = layers.floor(layers.view());
  const state = layers.shown(floor);
  if (state?.set) {
    runAccessor(layers, floor, state.set, receiver, [value]);
    return undefined;
  }
  if (state && !state.writable)
    throw new TypeError(`Cannot assign to read only property '${String(layers.place.key)}'`);
  // An heir gets a value of its own. Any other receiver is the holder, or the other side of its Proxy.
  if (isObject(receiver) && inheritsFrom(receiver, layers.place.holder)) {
    define(receiver, layers.place.key as PropertyKey, holding(value));
    return undefined;
  }
  floor.state = floor.state ? { ...floor.state, value } : holding(value);
  return floor;
}
