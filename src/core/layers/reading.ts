// A read of a member whose value depends on a fake, or on who is asking.

import { respond } from '../../answers/builder.js';
import { preview } from '../../answers/sequence.js';
import { Signal } from '../../answers/signals.js';
import { sameContent } from '../../base/descriptor.js';
import { apply } from '../../base/intrinsics.js';
import { isQuiet, withQuiet } from '../../base/quiet.js';
import { isFunction } from '../../base/values.js';
import { fillImports } from '../../hosts/index.js';
import { hasCallback, running } from '../calls/self-calls.js';
import { dummyOver } from './dummies.js';
import type { Isolate } from './isolate.js';
import { type FakeLayer, type Layers, layerOf, notAFunction, type SourceLayer, type ValueLayer } from './layers.js';
import { MemberCall } from './member-call.js';
import { PlaceStack } from './stack.js';
import { GETTER } from './uses.js';

/** What the member's accessor gives. */
export function read(layers: Layers, receiver: unknown): unknown {
  const asking = layers.callerIsolate();
  const copying = layers.place.isBeingCopied(asking !== undefined);
  // A named import is one copy for the whole process, so it must show nothing private.
  const isolate = copying ? undefined : asking;
  const reading = new Reading(layers, layers.topValue(isolate), isolate, receiver, copying);
  if (isQuiet() && !copying) return reading.real();
  const own = layers.getters && readerOf(layers);
  return own?.use === GETTER && own.id > reading.bottom.id ? reading.askGetter(own) : reading.beneath(own);
}

/** The fake on this member that is reading it, if one is. The newer fakes have had their turn. */
function readerOf(layers: Layers): FakeLayer | undefined {
  for (let asked = running.call; asked; asked = asked.outer) {
    const own = layerOf(asked.position.fake, layers);
    if (own && own.kind !== 'set' && !hasCallback(asked.call)) return own;
  }
  return undefined;
}

export class Reading {
  constructor(
    private readonly layers: Layers,
    readonly bottom: ValueLayer,
    private readonly isolate: Isolate | undefined,
    private readonly receiver: unknown,
    private readonly copying: boolean,
  ) {}

  /** The value beneath every fake. */
  real(): unknown {
    const { layers, bottom } = this;
    const descriptor = layers.shown(bottom);
    return descriptor?.get ? runAccessor(layers, bottom, descriptor.get, this.receiver, []) : descriptor?.value;
  }

  /** The layer that gives its value to `above`, or to the newest fakes, and the way to read that value. */
  sourceOf(above: FakeLayer | undefined): { source: SourceLayer; value: () => unknown } {
    const getter = this.layers.getters?.newest(this.isolate, this.bottom, above);
    return { source: getter ?? this.bottom, value: () => (getter ? this.askGetter(getter) : this.real()) };
  }

  /** The member as the fakes on the source of `above` make it. */
  beneath(above: FakeLayer | undefined): unknown {
    const { layers, copying } = this;
    let { source, value } = this.sourceOf(above);
    const top = layers.topFake(source, this.isolate);
    if (top && !top.kind) value = decideKind(top, value);
    if (top && top.kind !== 'call') return copying ? copyOf(top, source, value) : this.call(source, value).start(top);
    const served = value();
    if (top?.use.makesCallable && !isFunction(served)) return dummyOver(layers, source, notAFunction);
    // An isolate may call what is copied here, and its fakes must meet that call.
    const faked = top !== undefined || (copying && layers.fakes.hasPrivate);
    return faked && isFunction(served) ? dummyOver(layers, source, served) : served;
  }

  askGetter(getter: FakeLayer): unknown {
    const value = (): unknown => this.beneath(getter);
    return this.copying ? (copyBy(getter) ?? { value: value() }).value : this.call(this.bottom, value).start(getter);
  }

  call(source: SourceLayer, value: () => unknown): MemberCall {
    return new MemberCall(
      new PlaceStack(this.layers, source),
      this.isolate,
      'get',
      value,
      this.receiver,
      [],
      undefined,
    );
  }
}

/** A lazy getter or setter replaces the member. What it leaves goes beneath the fakes. */
export function runAccessor(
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

/** What a named import holds. */
function copyOf(top: FakeLayer, source: SourceLayer, original: () => unknown): unknown {
  for (let layer: FakeLayer | undefined = top; layer; layer = top.layers.fakeBeneath(layer, source, undefined)) {
    const copy = copyBy(layer);
    if (copy) return copy.value;
  }
  return original();
}

/** Each fake is asked once for all named imports, off the record. */
function copyBy(layer: FakeLayer): FakeLayer['copy'] {
  if (layer.copy !== undefined) return layer.copy;
  // While it is asked, the fake's own read of the member goes beneath it.
  layer.copy = null;
  try {
    const ask = (): unknown => respond(layer.fake.answer, layer.layers.place.holder, []);
    const value = fillImports(() => preview(() => withQuiet(false, ask)));
    if (!(value instanceof Signal)) layer.copy = { value };
  } catch {
    // No caller is there to get an error. The next real read raises it.
  }
  return layer.copy;
}
