// What is on one member, as data, and which of it a caller sees.

import { filter, forEach } from '../../base/collections.js';
import type { Descriptor } from '../../base/descriptor.js';
import type { AnyFunction } from '../../base/intrinsics.js';
import type { Fake, Kind, Position } from '../calls/fake.js';
import type { Place } from '../places/place.js';
import { type Isolate, runningIsolate } from './isolate.js';
import { Layer, LayerList } from './layer-list.js';
import { SETTER, type Use } from './uses.js';

/** A layer that gives the member its value, on which newer fakes stand. */
export class SourceLayer extends Layer {
  /** The first function that it has served, and its dummy. Only a getter serves more. */
  first: { served: AnyFunction; dummy: AnyFunction } | undefined = undefined;
  dummies: WeakMap<AnyFunction, AnyFunction> | undefined = undefined;
  /** The places that hold one dummy with this one, if a fake has joined it to any. */
  joined: object | undefined = undefined;

  // The implicit constructor would spread its arguments, which calls the array iterator.
  constructor(isolate: Isolate | undefined) {
    super(isolate);
  }
}

/** A value or an accessor that hides all that is older. `fakeProps` and `fakeEnv` add these. */
export class ValueLayer extends SourceLayer {
  constructor(
    isolate: Isolate | undefined,
    public descriptor: Descriptor | undefined,
  ) {
    super(isolate);
  }
}

/** A fake that gets each call, read or assignment first, and may let it through. `faker` adds these. */
export class FakeLayer extends SourceLayer implements Position {
  /** That of its use, or what the first read has shown. */
  kind: Kind | undefined;
  /** Its answer for a named import, once it has been asked; `null` if it declined. */
  copy: { value: unknown } | null | undefined = undefined;

  constructor(
    isolate: Isolate | undefined,
    readonly layers: Layers,
    readonly fake: Fake,
    readonly use: Use,
    readonly receiver: object | undefined,
  ) {
    super(isolate);
    this.kind = use.kind;
  }

  get holder(): object {
    return this.layers.place.holder;
  }
}

/** The dummy of a member that is no function stands for this. */
export function notAFunction(): never {
  throw new TypeError('The call fell through to a member that is not a function');
}

export class Layers {
  /** The fakes of the member's usual use: its calls if it is a function, else its reads. */
  fakes = new LayerList<FakeLayer>();
  // Few members ever have any of these.
  values: LayerList<ValueLayer> | undefined = undefined;
  getters: LayerList<FakeLayer> | undefined = undefined;
  setters: LayerList<FakeLayer> | undefined = undefined;
  /** The member as it was found. It is older than every layer. */
  readonly base: ValueLayer;
  /** How many of the layers belong to an isolate. */
  privateCount = 0;
  /** How many need the member to be an accessor. */
  accessorCount = 0;

  constructor(readonly place: Place) {
    this.base = new ValueLayer(undefined, place.read());
  }

  add(layer: Layer): void {
    if (layer.isolate) this.privateCount++;
    if (layer instanceof FakeLayer) {
      const list = this[layer.use.list] ?? new LayerList();
      this[layer.use.list] = list;
      list.push(layer);
      if (layer.use.needsAccessor) this.accessorCount++;
    } else if (layer instanceof ValueLayer) {
      this.values ??= new LayerList();
      this.values.push(layer);
    }
  }

  remove(layer: Layer): void {
    if (layer.isolate) this.privateCount--;
    if (layer instanceof FakeLayer) {
      this[layer.use.list]?.remove(layer);
      if (layer.use.needsAccessor) this.accessorCount--;
    } else if (layer instanceof ValueLayer) this.values?.remove(layer);
  }

  /** The descriptor of `layer`, or else an inherited one. */
  shown(layer: ValueLayer): Descriptor | undefined {
    return layer.descriptor ?? this.place.inherited();
  }

  /** Looking the isolate up costs time, so it is done only while it can matter. */
  callerIsolate(): Isolate | undefined {
    return this.privateCount > 0 ? runningIsolate.get() : undefined;
  }

  /** The newest value that `isolate` sees; with `above`, the one that this layer stands on. */
  topValue(isolate: Isolate | undefined, above?: Layer): ValueLayer {
    return this.values?.newest(isolate, undefined, above) ?? this.base;
  }

  /** The newest fake that stands on `source`. A dummy over an older source is still reached by whoever saved it. */
  topFake(source: SourceLayer, isolate: Isolate | undefined): FakeLayer | undefined {
    if (!source.active) return undefined;
    const value = this.values?.oldest(isolate, source);
    const getter = this.getters?.oldest(isolate, source);
    const nextSource = getter && (!value || getter.id < value.id) ? getter : value;
    return this.fakes.newest(isolate, source, nextSource);
  }

  /** `verify` does not blame the fakes that `layer` covers. The older ones were excused when those came. */
  excuseBeneath(layer: SourceLayer): void {
    const use = layer instanceof FakeLayer ? layer.use : undefined;
    forEach(use === SETTER ? [this.setters] : [this.fakes, this.getters, use ? undefined : this.setters], (list) => {
      const covered = list?.newest(layer.isolate, undefined, layer);
      if (covered) covered.fake.excused = true;
    });
  }

  fakeBeneath(above: FakeLayer, source: SourceLayer, isolate: Isolate | undefined): FakeLayer | undefined {
    return this[above.use.list]?.next(isolate, source, above);
  }
}

export function layerOf(fake: Fake, layers: Layers): FakeLayer | undefined {
  return filter(fake.positions as FakeLayer[], (layer) => layer.layers === layers)[0];
}
