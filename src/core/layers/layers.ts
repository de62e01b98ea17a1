// What is on one member, as data, and which of it a caller sees.

import { filter, forEach } from '../../base/collections.js';
import type { Descriptor } from '../../base/descriptor.js';
import type { AnyFunction } from '../../base/primordials.js';
import { NO_FRAMEWORK_HOOKS } from '../calls/conventions.js';
import type { AccessKind, Fake, FrameworkHooks, Position } from '../calls/fake.js';
import type { Place } from '../places/place.js';
import { type Isolate, runningIsolate } from './isolate.js';
import { Layer, LayerList } from './layer-list.js';

/** The fakes that one call, read or assignment meets, newest first. */
export interface Stack {
  /** Only while it can matter, since looking it up costs time. */
  getCallerIsolate(): Isolate | undefined;
  top(isolate: Isolate | undefined): FakeLayer | undefined;
  nextOlder(above: FakeLayer, isolate: Isolate | undefined): FakeLayer | undefined;
  /** Where `fake` stands, if that is on the way down from `top`. */
  findPosition(fake: Fake, top: FakeLayer): FakeLayer | undefined;
}

/** A layer that gives the member its value. Its stack is that of the newer fakes, which stand on it. */
export class SourceLayer extends Layer implements Stack {
  /** The first function that it has served, and its dummy. Only a getter serves more. */
  firstDummy: { wrapped: AnyFunction; dummy: AnyFunction } | undefined = undefined;
  dummies: WeakMap<AnyFunction, AnyFunction> | undefined = undefined;
  /** The places that hold one dummy with this one, if a fake has joined it to any. */
  sharedStack: Stack | undefined = undefined;

  constructor(
    isolate: Isolate | undefined,
    readonly layers: Layers,
  ) {
    super(isolate);
  }

  getCallerIsolate(): Isolate | undefined {
    return this.layers.getCallerIsolate();
  }

  /** A dummy over an older source is still reached by whoever saved it. */
  top(isolate: Isolate | undefined): FakeLayer | undefined {
    if (!this.active) return undefined;
    const { values, getters, fakes } = this.layers;
    const value = values?.oldest(isolate, this);
    const getter = getters?.oldest(isolate, this);
    return fakes.newest(isolate, this, getter && (!value || getter.id < value.id) ? getter : value);
  }

  nextOlder(above: FakeLayer, isolate: Isolate | undefined): FakeLayer | undefined {
    return this.layers[above.list]?.next(isolate, this, above);
  }

  findPosition(fake: Fake, top: FakeLayer): FakeLayer | undefined {
    const own = findLayer(fake, this.layers);
    return own && own.id <= top.id && own.id > this.id && own.list === top.list ? own : undefined;
  }
}

/** A value or an accessor that hides all that is older. `fakeProps` adds these. */
export class ValueLayer extends SourceLayer {
  constructor(
    isolate: Isolate | undefined,
    layers: Layers,
    public descriptor: Descriptor | undefined,
  ) {
    super(isolate, layers);
  }
}

/** A fake that gets each call, read or assignment first, and may let it through. `faker` adds these. */
export class FakeLayer extends SourceLayer implements Position {
  /** What it is asked about. Over a getter, the first read shows that. */
  kind: AccessKind | undefined;
  /** The fakes that it stacks with. One with `on: 'get'` serves the newer fakes as a getter would. */
  readonly list: 'fakes' | 'getters' | 'setters';
  /** A dummy function is not enough: the member must be an accessor while the fake is in place. */
  readonly needsAccessor: boolean;
  /** It gets calls even if the member is no function. */
  readonly makesCallable: boolean;
  readonly receiver: object | undefined;
  /** Its answer for a copy of the member, once it has been asked; `null` if it declined. */
  importedValue: { value: unknown } | null | undefined = undefined;

  /** `shown` is the member beneath the fakes, or nothing where a getter serves it. */
  constructor(
    isolate: Isolate | undefined,
    layers: Layers,
    readonly fake: Fake,
    on: AccessKind | undefined,
    visible: Descriptor | undefined,
  ) {
    super(isolate, layers);
    const isValue = !!visible && typeof visible.value !== 'function';
    this.kind = on ?? (visible && (isValue ? 'get' : 'call'));
    this.list = on === 'get' ? 'getters' : on === 'set' ? 'setters' : 'fakes';
    this.makesCallable = on === 'call';
    // A value that is made callable must stay a value to the code of other isolates.
    this.needsAccessor = this.kind !== 'call' || (isValue && !layers.place.noAccessorReason);
    this.receiver = layers.place.receiver;
  }

  get owner(): object {
    return this.layers.place.owner;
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
  /** Those of the newest fake. */
  frameworkHooks: FrameworkHooks = NO_FRAMEWORK_HOOKS;

  constructor(readonly place: Place) {
    this.base = new ValueLayer(undefined, this, place.read());
  }

  add(layer: Layer): void {
    if (layer.isolate) this.privateCount++;
    if (layer instanceof FakeLayer) {
      const list = this[layer.list] ?? new LayerList();
      this[layer.list] = list;
      list.push(layer);
      this.frameworkHooks = layer.fake.settings.frameworkHooks;
      if (layer.needsAccessor) this.accessorCount++;
    } else if (layer instanceof ValueLayer) {
      this.values ??= new LayerList();
      this.values.push(layer);
    }
  }

  remove(layer: Layer): void {
    if (layer.isolate) this.privateCount--;
    if (layer instanceof FakeLayer) {
      this[layer.list]?.remove(layer);
      if (layer.needsAccessor) this.accessorCount--;
    } else if (layer instanceof ValueLayer) this.values?.remove(layer);
  }

  /** The descriptor of `layer`, or else an inherited one. */
  visible(layer: ValueLayer): Descriptor | undefined {
    return layer.descriptor ?? this.place.inherited();
  }

  /** Looking the isolate up costs time, so it is done only while it can matter. */
  getCallerIsolate(): Isolate | undefined {
    return this.privateCount > 0 ? runningIsolate.get() : undefined;
  }

  /** The newest value that `isolate` sees; with `above`, the one that this layer stands on. */
  getTopValue(isolate: Isolate | undefined, above?: Layer): ValueLayer {
    return this.values?.newest(isolate, undefined, above) ?? this.base;
  }

  /** `verify` does not blame the fakes that `layer` covers. The older ones were excused when those came. */
  exemptOlderFakes(layer: SourceLayer): void {
    const own = layer instanceof FakeLayer ? layer.list : undefined;
    forEach(own === 'setters' ? [this.setters] : [this.fakes, this.getters, own ? undefined : this.setters], (list) => {
      const covered = list?.newest(layer.isolate, undefined, layer);
      if (covered) covered.fake.usage.exemptFromVerify = true;
    });
  }
}

export function findLayer(fake: Fake, layers: Layers): FakeLayer | undefined {
  return filter(fake.positions as FakeLayer[], (layer) => layer.layers === layers)[0];
}
