// What is on one member, as data, and which of it a caller sees.

import type { Descriptor } from '../base/descriptor.js';
import type { AnyFunction } from '../base/intrinsics.js';
import type { DummyCall } from '../calls/call.js';
import type { Fake, Position } from '../calls/fake.js';
import type { Place } from '../places/place.js';
import { type Isolate, runningIsolate } from './isolate.js';
import { Layer, LayerList } from './layer-list.js';

/** A value or an accessor that hides all that is older. `fakeProps` and `fakeEnv` add these. */
export class ValueLayer extends Layer {
  /** The first function that this layer has served, and its dummy. Only a getter serves more. */
  first: { served: AnyFunction; dummy: AnyFunction } | undefined = undefined;
  dummies: WeakMap<AnyFunction, AnyFunction> | undefined = undefined;

  constructor(
    isolate: Isolate | undefined,
    public descriptor: Descriptor | undefined,
  ) {
    super(isolate);
  }
}

/** A fake that gets each call or read first, and may let it through. `faker` adds these. */
export class FakeLayer extends Layer implements Position {
  /** A dummy function is not enough: the member must be an accessor while this layer is in place. */
  readonly needsAccessor: boolean;
  /** Its answer for a named import, once it has been asked; `null` if it declined. */
  copy: { value: unknown } | null | undefined = undefined;

  constructor(
    isolate: Isolate | undefined,
    readonly layers: Layers,
    readonly fake: Fake,
    /** Over a getter it is unknown until the first read shows whether the getter serves a function. */
    public kind: DummyCall['kind'] | undefined,
    readonly receiver: object | undefined,
  ) {
    super(isolate);
    this.needsAccessor = kind !== 'call';
  }
}

export class Layers {
  readonly values = new LayerList<ValueLayer>();
  readonly fakes = new LayerList<FakeLayer>();
  /** The member as it was found. It is older than every layer. */
  readonly base: ValueLayer;

  constructor(readonly place: Place) {
    this.base = new ValueLayer(undefined, place.read());
  }

  /** The descriptor of `layer`, or else an inherited one. */
  shown(layer: ValueLayer): Descriptor | undefined {
    return layer.descriptor ?? this.place.inherited();
  }

  /** Looking the isolate up costs time, so it is done only while it can matter. */
  callerIsolate(): Isolate | undefined {
    return this.fakes.hasPrivate || this.values.hasPrivate ? runningIsolate.get() : undefined;
  }

  /** The newest value that `isolate` sees; with `above`, the one that this layer stands on. */
  topValue(isolate: Isolate | undefined, above?: Layer): ValueLayer {
    return this.values.newest(isolate, undefined, above?.id) ?? this.base;
  }

  /** The newest fake that stands on `bottom`. A dummy over an older value is still reached by whoever saved it. */
  topFake(bottom: Layer, isolate: Isolate | undefined): FakeLayer | undefined {
    let limit: number | undefined;
    for (
      let next = this.values.newest(isolate);
      next && next.id > bottom.id;
      next = this.values.newest(isolate, next)
    ) {
      limit = next.id;
    }
    const layer = bottom.active ? this.fakes.newest(isolate, undefined, limit) : undefined;
    return layer && layer.id > bottom.id ? layer : undefined;
  }

  fakeBeneath(above: FakeLayer, bottom: Layer, isolate: Isolate | undefined): FakeLayer | undefined {
    const layer = this.fakes.newest(isolate, above);
    return layer && layer.id > bottom.id ? layer : undefined;
  }
}
