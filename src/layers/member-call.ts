import type { CallSite } from '../base/call-site.js';
import { filter } from '../base/collections.js';
import type { AnyFunction } from '../base/intrinsics.js';
import type { DummyCall, FakeCall } from '../calls/call.js';
import { dispatch } from '../calls/dispatch.js';
import { invoke } from '../calls/dummy.js';
import type { Fake, Kind } from '../calls/fake.js';
import type { Isolate } from './isolate.js';
import type { FakeLayer, Layers, SourceLayer } from './layers.js';

/** A call, a read or an assignment on its way down the fakes that `isolate` sees, to `bottom`. */
export class MemberCall implements DummyCall {
  latest: FakeCall | undefined = undefined;
  site: CallSite | undefined = undefined;

  constructor(
    private readonly layers: Layers,
    private readonly bottom: SourceLayer,
    private readonly isolate: Isolate | undefined,
    readonly kind: Kind,
    readonly original: AnyFunction,
    readonly thisArg: unknown,
    readonly args: unknown[],
    readonly newTarget: AnyFunction | undefined,
  ) {}

  get holder(): object {
    return this.layers.place.holder;
  }

  /** Gives the call to the fakes from `top` down. */
  start(top: FakeLayer | undefined): unknown {
    const first = this.from(top);
    return first ? dispatch(this, first) : invoke(this.original, this.thisArg, this.args, this.newTarget);
  }

  beneath(layer: FakeLayer): FakeLayer | undefined {
    // What lies beneath a fake with `on: 'get'` is read anew, by `original`.
    if (layer.fake.settings.on === 'get') return undefined;
    return this.from(this.layers.fakeBeneath(layer, this.bottom, this.isolate));
  }

  positionOf(fake: Fake, top: FakeLayer): FakeLayer | undefined {
    const own = layerOf(fake, this.layers);
    const isOnTheWay = own && own.id <= top.id && own.id > this.bottom.id;
    return isOnTheWay && this.layers.listOf(own) === this.layers.listOf(top) ? own : undefined;
  }

  /** Skips the fakes that stand for another kind of use, or for another receiver. */
  private from(top: FakeLayer | undefined): FakeLayer | undefined {
    let layer = top;
    while (layer && ((layer.kind ?? this.kind) !== this.kind || (layer.receiver && layer.receiver !== this.thisArg))) {
      layer = this.layers.fakeBeneath(layer, this.bottom, this.isolate);
    }
    return layer;
  }
}

export function layerOf(fake: Fake, layers: Layers): FakeLayer | undefined {
  return filter(fake.positions as FakeLayer[], (layer) => layer.layers === layers)[0];
}
