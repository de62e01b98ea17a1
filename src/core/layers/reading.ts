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
import { getDummy } from './dummies.js';
import type { Isolate } from './isolate.js';
import { type FakeLayer, findLayer, type Layers, notAFunction, type SourceLayer, type ValueLayer } from './layers.js';
import { PropertyCall } from './property-call.js';

/** What the member's accessor gives. */
export function read(layers: Layers, receiver: unknown): unknown {
  const isolate = layers.getCallerIsolate();
  const isForImport = layers.place.isReadForImport(isolate !== undefined);
  // A copy serves the whole process, so it must show nothing private.
  const propertyRead = isForImport
    ? new ImportRead(layers, receiver)
    : new PropertyRead(layers.getTopValue(isolate), isolate, receiver);
  if (areFakesBypassed() && !isForImport) return propertyRead.readOriginal();
  const own = layers.getters && findReadingFake(layers);
  return own?.list === 'getters' && own.id > propertyRead.bottom.id
    ? propertyRead.callGetterFake(own)
    : propertyRead.readOlderThan(own);
}

/** The fake on this member that is reading it, if one is. The newer fakes have had their turn. */
function findReadingFake(layers: Layers): FakeLayer | undefined {
  for (let fakeCall = running.call; fakeCall; fakeCall = fakeCall.outer) {
    const own = findLayer(fakeCall.position.fake, layers);
    if (own && own.kind !== 'set' && !hasCallback(fakeCall.call)) return own;
  }
  return undefined;
}

/**
 * One read, on its way down to `bottom`. Each fake with `on: 'get'` on that way is the source of the fakes above it.
 */
export class PropertyRead {
  constructor(
    readonly bottom: ValueLayer,
    private readonly isolate: Isolate | undefined,
    private readonly receiver: unknown,
  ) {}

  /** The value beneath every fake. */
  readOriginal(): unknown {
    const descriptor = this.bottom.layers.visible(this.bottom);
    return descriptor?.get ? runAccessor(this.bottom, descriptor.get, this.receiver, []) : descriptor?.value;
  }

  /** The layer that gives its value to `above`, or to the newest fakes, and the way to read that value. */
  findSource(above: FakeLayer | undefined): { source: SourceLayer; value: () => unknown } {
    const getter = this.bottom.layers.getters?.newest(this.isolate, this.bottom, above);
    return { source: getter ?? this.bottom, value: () => (getter ? this.callGetterFake(getter) : this.readOriginal()) };
  }

  /** The member as the fakes on the source of `above` make it. */
  readOlderThan(above: FakeLayer | undefined): unknown {
    const { source, value } = this.findSource(above);
    const top = source.top(this.isolate);
    if (!top) return this.wrapUnfaked(source, value());
    const read = decideKind(top, value);
    if (top.kind !== 'call') return this.callFakes(top, source, read);
    const wrapped = read();
    if (isFunction(wrapped)) return getDummy(source, wrapped);
    return top.makesCallable ? getDummy(source, notAFunction) : wrapped;
  }

  callGetterFake(getter: FakeLayer): unknown {
    return this.callFakes(getter, this.bottom, () => this.readOlderThan(getter));
  }

  createCall(source: SourceLayer, value: () => unknown): PropertyCall {
    return new PropertyCall(source, this.isolate, 'get', value, this.receiver, [], undefined);
  }

  protected callFakes(top: FakeLayer, source: SourceLayer, value: () => unknown): unknown {
    return this.createCall(source, value).start(top);
  }

  protected wrapUnfaked(_source: SourceLayer, value: unknown): unknown {
    return value;
  }
}

/** A read that fills a copy of the member. */
class ImportRead extends PropertyRead {
  constructor(layers: Layers, receiver: unknown) {
    super(layers.getTopValue(undefined), undefined, receiver);
  }

  protected override callFakes(top: FakeLayer, source: SourceLayer, value: () => unknown): unknown {
    let layer: FakeLayer | undefined = top;
    while (layer && !getImportedValue(layer))
      layer = layer.list === 'getters' ? undefined : source.nextOlder(layer, undefined);
    return layer ? layer.importedValue?.value : value();
  }

  /** An isolate may call what is copied here, and its fakes must meet that call. */
  protected override wrapUnfaked(source: SourceLayer, value: unknown): unknown {
    return source.layers.fakes.hasPrivate && isFunction(value) ? getDummy(source, value) : value;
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
function getImportedValue(layer: FakeLayer): FakeLayer['importedValue'] {
  if (layer.importedValue !== undefined) return layer.importedValue;
  // While it is asked, the fake's own read of the member goes beneath it.
  layer.importedValue = null;
  try {
    const callFakes = (): unknown => callOrReturn(layer.fake.answer, layer.layers.place.owner, []);
    const value = whileUpdatingImports(() => withoutAdvancingSequences(() => withBypassSetTo(false, callFakes)));
    if (!(value instanceof Signal)) layer.importedValue = { value };
  } catch {
    // No caller is there to get an error. The next real read raises it.
  }
  return layer.importedValue;
}
