import type { Fake } from '../calls/fake.js';
import type { Isolate } from './isolate.js';
import { type FakeLayer, type Layers, layerOf, type SourceLayer } from './layers.js';

/** The fakes that one call, read or assignment meets, newest first. */
export interface Stack {
  /** Only while it can matter, since looking it up costs time. */
  callerIsolate(): Isolate | undefined;
  top(isolate: Isolate | undefined): FakeLayer | undefined;
  beneath(above: FakeLayer, isolate: Isolate | undefined): FakeLayer | undefined;
  /** Where `fake` stands, if that is on the way down from `top`. */
  positionOf(fake: Fake, top: FakeLayer): FakeLayer | undefined;
}

/** Those that stand on `bottom`, in one place. */
export class PlaceStack implements Stack {
  constructor(
    readonly layers: Layers,
    readonly bottom: SourceLayer,
  ) {}

  callerIsolate(): Isolate | undefined {
    return this.layers.callerIsolate();
  }

  top(isolate: Isolate | undefined): FakeLayer | undefined {
    return this.layers.topFake(this.bottom, isolate);
  }

  beneath(above: FakeLayer, isolate: Isolate | undefined): FakeLayer | undefined {
    return this.layers.fakeBeneath(above, this.bottom, isolate);
  }

  positionOf(fake: Fake, top: FakeLayer): FakeLayer | undefined {
    const own = layerOf(fake, this.layers);
    const isOnTheWay = own && own.id <= top.id && own.id > this.bottom.id;
    return isOnTheWay && own.use.list === top.use.list ? own : undefined;
  }
}
