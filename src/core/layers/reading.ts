// Reads a property whose value depends on a fake, or on the isolate of the reader.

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

/** The getter of a faked property. */
export function read(layers: Layers, receiver: unknown): unknown {
  const isolate = layers.getCallerIsolate();
  const isForImport = layers.place.isReadForImport(isolate !== undefined);
  // A named import is shared by the whole process, so it must not get a value that is private to an isolate.
  const propertyRead = isForImport
    ? new ImportRead(layers, receiver)
    : new PropertyRead(layers.getTopValue(isolate), isolate, receiver);
  if (areFakesBypassed() && !isForImport) return propertyRead.readOriginal();
  const ownLayer = layers.getters && findReadingFake(layers);
  return ownLayer?.list === 'getters' && ownLayer.id > propertyRead.bottom.id
    ? propertyRead.callGetterFake(ownLayer)
    : propertyRead.readOlderThan(ownLayer);
}

/** If a fake on this property is reading it, returns that fake's layer. The newer fakes have been tried already. */
function findReadingFake(layers: Layers): FakeLayer | undefined {
  for (let fakeCall = running.call; fakeCall; fakeCall = fakeCall.outer) {
    const ownLayer = findLayer(fakeCall.position.fake, layers);
    if (ownLayer && ownLayer.kind !== 'set' && !hasCallback(fakeCall.call)) return ownLayer;
  }
  return undefined;
}

/**
 * One read, which works through the layers down to `bottom`. Each fake with `on: 'get'` supplies the value for the
 * fakes that are newer than it.
 */
export class PropertyRead {
  constructor(
    readonly bottom: ValueLayer,
    private readonly isolate: Isolate | undefined,
    private readonly receiver: unknown,
  ) {}

  /** Returns the value without any fake. */
  readOriginal(): unknown {
    const descriptor = this.bottom.layers.visible(this.bottom);
    return descriptor?.get ? runAccessor(this.bottom, descriptor.get, this.receiver, []) : descriptor?.value;
  }

  /** Returns the layer that supplies the value for `above` (or for the newest fakes), and a function that reads it. */
  findSource(above: FakeLayer | undefined): { source: SourceLayer; value: () => unknown } {
    const getter = this.bottom.layers.getters?.newest(this.isolate, this.bottom, above);
    return { source: getter ?? this.bottom, value: () => (getter ? this.callGetterFake(getter) : this.readOriginal()) };
  }

  /** Returns the value that results from the source layer of `above` and the fakes on that source. */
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

/** A read that updates a named import. */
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

  /** Code in an isolate may call this import later, and that isolate's fakes must intercept the call. */
  protected override wrapUnfaked(source: SourceLayer, value: unknown): unknown {
    return source.layers.fakes.hasPrivate && isFunction(value) ? getDummy(source, value) : value;
  }
}

/** Runs a real getter or setter. A lazy one replaces the property, so we move its replacement below the fakes. */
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
 * If the layer's kind is still unknown, runs the getter to see whether it returns a function. Returns a function that
 * repeats the outcome, so that the getter runs only once.
 */
export function decideKind(layer: FakeLayer, getter: () => unknown): () => unknown {
  if (layer.kind) return getter;
  try {
    const value = getter();
    layer.kind = isFunction(value) ? 'call' : 'get';
    return () => value;
  } catch (error) {
    // This read goes to the fake. The kind stays unknown, since the getter may return a function for another receiver.
    return () => {
      throw error;
    };
  }
}

/** Calls the fake once for all named imports, without recording the call. */
function getImportedValue(layer: FakeLayer): FakeLayer['importedValue'] {
  if (layer.importedValue !== undefined) return layer.importedValue;
  // The fake may read its own property. `null` makes that inner read skip this layer, which prevents endless recursion.
  layer.importedValue = null;
  try {
    const callFakes = (): unknown => callOrReturn(layer.fake.answer, layer.layers.place.owner, []);
    const value = whileUpdatingImports(() => withoutAdvancingSequences(() => withBypassSetTo(false, callFakes)));
    if (!(value instanceof Signal)) layer.importedValue = { value };
  } catch {
    // There is no caller to throw to. The next real read will throw the error.
  }
  return layer.importedValue;
}
