// A read of a member whose value depends on a fake, or on who is asking.

import { callOrReturn } from '../../answers/builder.js';
import { withoutAdvancingSequences } from '../../answers/sequence.js';
import { Signal } from '../../answers/signals.js';
import { areFakesBypassed, withBypassSetTo } from '../../base/bypass.js';
import { hasSameContent } from '../../base/descriptor.js';
import { whileUpdatingImports } from '../../base/import-updates.js';
import { apply } from '../../base/primordials.js';
import { isFunction } from '../../base/values.js';
import { hasCallback, running } from '../calls/self-calls.js';
import { dummyOver } from './dummies.js';
import type { Isolate } from './isolate.js';
import { type FakeLayer, type Layers, layerOf, notAFunction, type SourceLayer, type ValueLayer } from './layers.js';
import { MemberCall } from './property-call.js';

/** What the member's accessor gives. */
export function read(layers: Layers, receiver: unknown): unknown {
  const asking = layers.callerIsolate();
  const isCopy = layers.place.isBeingCopied(asking !== undefined);
  // A copy serves the whole process, so it must show nothing private.
  const reading = isCopy ? new Copying(layers, receiver) : new Reading(layers.topValue(asking), asking, receiver);
  if (areFakesBypassed() && !isCopy) return reading.real();
  const own = layers.getters && readerOf(layers);
  return own?.list === 'getters' && own.id > reading.bottom.id ? reading.askGetter(own) : reading.beneath(own);
}

/** The fake on this member that is reading it, if one is. The newer fakes have had their turn. */
function readerOf(layers: Layers): FakeLayer | undefined {
  for (let asked = running.call; asked; asked = asked.outer) {
    const own = layerOf(asked.position.fake, layers);
    if (own && own.kind !== 'set' && !hasCallback(asked.call)) return own;
  }
  return undefined;
}

/**
 * One read, on its way down to `bottom`. Each fake with `on: 'get'` on that way is the source of the fakes above it.
 */
export class Reading {
  constructor(
    readonly bottom: ValueLayer,
    private readonly isolate: Isolate | undefined,
    private readonly receiver: unknown,
  ) {}

  /** The value beneath every fake. */
  real(): unknown {
    const descriptor = this.bottom.layers.shown(this.bottom);
    return descriptor?.get ? runAccessor(this.bottom, descriptor.get, this.receiver, []) : descriptor?.value;
  }

  /** The layer that gives its value to `above`, or to the newest fakes, and the way to read that value. */
  sourceOf(above: FakeLayer | undefined): { source: SourceLayer; value: () => unknown } {
    const getter = this.bottom.layers.getters?.newest(this.isolate, this.bottom, above);
    return { source: getter ?? this.bottom, value: () => (getter ? this.askGetter(getter) : this.real()) };
  }

  /** The member as the fakes on the source of `above` make it. */
  beneath(above: FakeLayer | undefined): unknown {
    const { source, value } = this.sourceOf(above);
    const top = source.top(this.isolate);
    if (!top) return this.unfaked(source, value());
    const read = decideKind(top, value);
    if (top.kind !== 'call') return this.ask(top, source, read);
    const served = read();
    if (isFunction(served)) return dummyOver(source, served);
    return top.makesCallable ? dummyOver(source, notAFunction) : served;
  }

  askGetter(getter: FakeLayer): unknown {
    return this.ask(getter, this.bottom, () => this.beneath(getter));
  }

  call(source: SourceLayer, value: () => unknown): MemberCall {
    return new MemberCall(source, this.isolate, 'get', value, this.receiver, [], undefined);
  }

  protected ask(top: FakeLayer, source: SourceLayer, value: () => unknown): unknown {
    return this.call(source, value).start(top);
  }

  protected unfaked(_source: SourceLayer, value: unknown): unknown {
    return value;
  }
}

/** A read that fills a copy of the member. */
class Copying extends Reading {
  constructor(layers: Layers, receiver: unknown) {
    super(layers.topValue(undefined), undefined, receiver);
  }

  protected override ask(top: FakeLayer, source: SourceLayer, value: () => unknown): unknown {
    let layer: FakeLayer | undefined = top;
    while (layer && !copyBy(layer)) layer = layer.list === 'getters' ? undefined : source.beneath(layer, undefined);
    return layer ? layer.copy?.value : value();
  }

  /** An isolate may call what is copied here, and its fakes must meet that call. */
  protected override unfaked(source: SourceLayer, value: unknown): unknown {
    return source.layers.fakes.hasPrivate && isFunction(value) ? dummyOver(source, value) : value;
  }
}

/** A lazy getter or setter replaces the member. What it leaves goes beneath the fakes. */
export function runAccessor(bottom: ValueLayer, accessor: object, receiver: unknown, args: unknown[]): unknown {
  const { place } = bottom.layers;
  const before = place.read();
  const result = apply(accessor as () => unknown, receiver, args);
  const after = place.read();
  if (!hasSameContent(before, after) && after?.configurable) {
    bottom.descriptor = after;
    place.write(before);
  }
  return result;
}

/**
 * Where that is still open, runs the getter to see whether it serves a function. Returns a stand-in, so that it runs
 * only once.
 */
export function decideKind(layer: FakeLayer, getter: () => unknown): () => unknown {
  if (layer.kind) return getter;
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

/** Each fake is asked once for all copies, off the record. */
function copyBy(layer: FakeLayer): FakeLayer['copy'] {
  if (layer.copy !== undefined) return layer.copy;
  // While it is asked, the fake's own read of the member goes beneath it.
  layer.copy = null;
  try {
    const ask = (): unknown => callOrReturn(layer.fake.answer, layer.layers.place.holder, []);
    const value = whileUpdatingImports(() => withoutAdvancingSequences(() => withBypassSetTo(false, ask)));
    if (!(value instanceof Signal)) layer.copy = { value };
  } catch {
    // No caller is there to get an error. The next real read raises it.
  }
  return layer.copy;
}
