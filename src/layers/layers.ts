// What is on one member, as data, and which of it a caller sees.

import { filter, forEach } from '../base/collections.js';
import type { Descriptor } from '../base/descriptor.js';
import type { AnyFunction } from '../base/intrinsics.js';
import type { Fake, Kind, Position } from '../calls/fake.js';
import type { Place } from '../places/place.js';
import { type Isolate, runningIsolate } from './isolate.js';
import { Layer, LayerList } from './layer-list.js';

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
  /** A dummy function is not enough: the member must be an accessor while this layer is in place. */
  needsAccessor: boolean;
  /** It gets calls even if the member is no function. */
  makesCallable = false;
  /** Its answer for a named import, once it has been asked; `null` if it declined. */
  copy: { value: unknown } | null | undefined = undefined;

  constructor(
    isolate: Isolate | undefined,
    readonly layers: Layers,
    readonly fake: Fake,
    /** Over a getter it is unknown until the first read shows whether the getter serves a function. */
    public kind: Kind | undefined,
    readonly receiver: object | undefined,
  ) {
    super(isolate);
    this.needsAccessor = kind !== 'call';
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
  readonly values = new LayerList<ValueLayer>();
  /** The fakes of the member's usual use: its calls if it is a function, else its reads. */
  readonly fakes = new LayerList<FakeLayer>();
  /** The fakes with `on: 'get'`. Each serves the newer fakes as a getter would. */
  getters: LayerList<FakeLayer> | undefined = undefined;
  /** The fakes with `on: 'set'`. */
  setters: LayerList<FakeLayer> | undefined = undefined;
  /** The member as it was found. It is older than every layer. */
  readonly base: ValueLayer;
  /** How many of the layers belong to an isolate. */
  privateCount = 0;

  constructor(readonly place: Place) {
    this.base = new ValueLayer(undefined, place.read());
  }

  listOf({ fake }: FakeLayer): LayerList<FakeLayer> {
    const { on } = fake.settings;
    if (on === undefined || on === 'call') return this.fakes;
    this.getters ??= new LayerList();
    this.setters ??= new LayerList();
    return on === 'get' ? this.getters : this.setters;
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
    return this.values.newest(isolate, undefined, above?.id) ?? this.base;
  }

  /** The newest fake with `on: 'get'` that stands on `bottom`; with `above`, the one that this layer stands on. */
  topGetter(bottom: ValueLayer, isolate: Isolate | undefined, above?: Layer): FakeLayer | undefined {
    return newerThan(bottom, this.getters?.newest(isolate, undefined, above?.id));
  }

  topSetter(bottom: ValueLayer, isolate: Isolate | undefined): FakeLayer | undefined {
    return newerThan(bottom, this.setters?.newest(isolate));
  }

  /** The newest fake that stands on `source`. A dummy over an older source is still reached by whoever saved it. */
  topFake(source: SourceLayer, isolate: Isolate | undefined): FakeLayer | undefined {
    if (!source.active) return undefined;
    const limit = this.values.isEmpty && !this.getters ? undefined : this.nextSource(source, isolate);
    return newerThan(source, this.fakes.newest(isolate, undefined, limit));
  }

  /** The id of the oldest source that is newer than `source`. */
  private nextSource(source: SourceLayer, isolate: Isolate | undefined): number | undefined {
    const value = this.values.oldestAfter(source, isolate);
    const getter = this.getters?.oldestAfter(source, isolate);
    return getter !== undefined && (value === undefined || getter < value) ? getter : value;
  }

  /** `verify` does not blame the fakes that `layer` covers. The older ones were excused when those came. */
  excuseBeneath(layer: SourceLayer): void {
    const on = layer instanceof FakeLayer ? (layer.fake.settings.on ?? 'call') : undefined;
    const lists = on === 'set' ? [this.setters] : [this.fakes, this.getters, on ? undefined : this.setters];
    forEach(lists, (list) => {
      const covered = list?.newest(layer.isolate, undefined, layer.id);
      if (covered) covered.fake.excused = true;
    });
  }

  fakeBeneath(above: FakeLayer, source: SourceLayer, isolate: Isolate | undefined): FakeLayer | undefined {
    return newerThan(source, this.listOf(above).newest(isolate, above));
  }
}

export function layerOf(fake: Fake, layers: Layers): FakeLayer | undefined {
  return filter(fake.positions as FakeLayer[], (layer) => layer.layers === layers)[0];
}

function newerThan(bottom: Layer, layer: FakeLayer | undefined): FakeLayer | undefined {
  return layer && layer.id > bottom.id ? layer : undefined;
}
