// The fakes on one member, as data. There are two kinds of layer. A floor is a state that hides all
// that is older. An ask is a fake that gets each call or read first, and may let it through.

import type { State } from '../base/descriptor.js';
import type { AnyFunction } from '../base/intrinsics.js';
import type { Fake } from '../calls/fake.js';
import { currentView, type View } from '../lifetime/scope.js';
import type { Place } from '../places/place.js';
import { Layer, Stack } from './layer-list.js';

export class Floor extends Layer {
  /** The first function that this floor has served, and its dummy. Only a getter serves more. */
  first: { served: AnyFunction; dummy: AnyFunction } | undefined = undefined;
  dummies: WeakMap<AnyFunction, AnyFunction> | undefined = undefined;

  constructor(
    view: View,
    public state: State | undefined,
  ) {
    super(view);
  }
}

export type Kind = 'call' | 'read';

export class Ask extends Layer {
  /** A dummy function is not enough: the member must be an accessor while this layer is in place. */
  readonly needsGetter: boolean;
  /** Its answer for a named import, once it has been asked; `null` if it declined. */
  copy: { value: unknown } | null | undefined = undefined;

  constructor(
    view: View,
    readonly layers: Layers,
    readonly fake: Fake,
    /** Over a getter it is unknown until the first read shows whether the getter serves a function. */
    public kind: Kind | undefined,
    readonly receiver: object | undefined,
  ) {
    super(view);
    this.needsGetter = kind !== 'call';
  }
}

export class Layers {
  readonly floors = new Stack<Floor>();
  readonly asks = new Stack<Ask>();
  /** The member as it was found. It is older than every layer. */
  readonly base: Floor;

  constructor(readonly place: Place) {
    this.base = new Floor(undefined, place.read());
  }

  /** The state that shows through `floor`: its own, or else an inherited one. */
  shown(floor: Floor): State | undefined {
    return floor.state ?? this.place.inherited();
  }

  /** Looking the view up costs time, so it is done only while it can matter. */
  view(): View {
    return this.asks.hasPrivate || this.floors.hasPrivate ? currentView() : undefined;
  }

  /** The newest floor that `view` sees; with `above`, the one that this layer stands on. */
  floor(view: View, above?: Layer): Floor {
    return this.floors.newest(view, undefined, above?.id) ?? this.base;
  }

  /** The newest ask on `floor`. A dummy over an older floor is still reached by whoever saved it. */
  topAsk(floor: Floor, view: View): Ask | undefined {
    let limit: number | undefined;
    for (let next = this.floors.newest(view); next && next.id > floor.id; next = this.floors.newest(view, next)) {
      limit = next.id;
    }
    const ask = floor.active ? this.asks.newest(view, undefined, limit) : undefined;
    return ask && ask.id > floor.id ? ask : undefined;
  }

  askBeneath(above: Ask, floor: Floor, view: View): Ask | undefined {
    const ask = this.asks.newest(view, above);
    return ask && ask.id > floor.id ? ask : undefined;
  }
}
