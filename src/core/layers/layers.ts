// The layers on one property, and the rules for which of them a caller sees.

import { filter, forEach, some } from '../../base/collections.js';
import type { Descriptor } from '../../base/descriptor.js';
import type { AnyFunction } from '../../base/primordials.js';
import { NO_FRAMEWORK_HOOKS } from '../calls/conventions.js';
import type { AccessKind, Fake, FrameworkHooks, Position } from '../calls/fake.js';
import type { Place } from '../places/place.js';
import { type Isolate, runningIsolate } from './isolate.js';
import { Layer, LayerList } from './layer-list.js';

/** The fakes that intercept one call, read or assignment, newest first. */
export interface Stack {
  /** Returns the running isolate. It skips that slow lookup when no layer is private. */
  getCallerIsolate(): Isolate | undefined;
  top(isolate: Isolate | undefined): FakeLayer | undefined;
  nextOlder(above: FakeLayer, isolate: Isolate | undefined): FakeLayer | undefined;
  /** Returns the layer of `fake`, if that is `top` or an older layer in this stack. */
  findPosition(fake: Fake, top: FakeLayer): FakeLayer | undefined;
}

/** A layer that supplies the property's value. As a `Stack`, it lists the newer fakes that wrap this value. */
export class SourceLayer extends Layer implements Stack {
  /** Caches the dummy for the first function that this layer supplied. Only a getter can supply more than one. */
  firstDummy: { wrapped: AnyFunction; dummy: AnyFunction } | undefined = undefined;
  dummies: WeakMap<AnyFunction, AnyFunction> | undefined = undefined;
  /** Set while this place is in an alias group. */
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

  /** A test may have saved the dummy of an older layer, so this stack stays usable when newer values hide it. */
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
    const ownLayer = findLayer(fake, this.layers);
    return ownLayer && ownLayer.id <= top.id && ownLayer.id > this.id && ownLayer.list === top.list
      ? ownLayer
      : undefined;
  }
}

/** A value or an accessor that hides all older layers. `fakeProps` adds these. */
export class ValueLayer extends SourceLayer {
  constructor(
    isolate: Isolate | undefined,
    layers: Layers,
    public descriptor: Descriptor | undefined,
  ) {
    super(isolate, layers);
  }
}

/** A fake that gets each call, read or assignment first, and may fall through. `faker` adds these. */
export class FakeLayer extends SourceLayer implements Position {
  /**
   * What the fake intercepts. For a getter, this is unknown until the first read shows whether it returns a function.
   */
  kind: AccessKind | undefined;
  /** The list that this layer is in. A fake with `on: 'get'` acts as a getter for the newer fakes. */
  readonly list: 'fakes' | 'getters' | 'setters';
  /** True if a dummy function is not enough, and the property must become an accessor. */
  readonly needsAccessor: boolean;
  /** True if the fake intercepts calls even when the property is not a function. */
  readonly makesCallable: boolean;
  readonly receiver: object | undefined;
  /** The value for named imports. It is `undefined` until the fake has been called, and `null` if it fell through. */
  importedValue: { value: unknown } | null | undefined = undefined;

  /** `visible` is the property's descriptor without the fakes, or `undefined` if a getter supplies the value. */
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
    // A value that one isolate makes callable must stay a plain value for other isolates.
    this.needsAccessor = this.kind !== 'call' || (isValue && !layers.place.noAccessorReason);
    this.receiver = layers.place.receiver;
  }

  get owner(): object {
    return this.layers.place.owner;
  }
}

/** The original of a dummy whose property is not a function. */
export function notAFunction(): never {
  throw new TypeError('The call fell through, but the original value is not a function');
}

export class Layers {
  /** The ordinary fakes. They intercept calls if the property is a function, and reads otherwise. */
  fakes = new LayerList<FakeLayer>();
  // These lists are created on demand, since few properties need them.
  values: LayerList<ValueLayer> | undefined = undefined;
  getters: LayerList<FakeLayer> | undefined = undefined;
  setters: LayerList<FakeLayer> | undefined = undefined;
  /** The property as it was before it was faked. It is older than every layer. */
  readonly base: ValueLayer;
  /** The number of layers that are private to an isolate. */
  privateCount = 0;
  /** The number of layers that need the property to be an accessor. */
  accessorCount = 0;
  /** The hooks of the newest fake. */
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

  /** Returns the descriptor of `layer`, or the inherited descriptor if the layer has none. */
  visible(layer: ValueLayer): Descriptor | undefined {
    return layer.descriptor ?? this.place.inherited();
  }

  /** True if code in `isolate` sees any fake or value on this property. */
  isFakedFor(isolate: Isolate | undefined): boolean {
    return some([this.fakes, this.values, this.getters, this.setters], (list) => list?.newest(isolate));
  }

  /** Looking up the isolate is slow, so it is skipped when no layer is private. */
  getCallerIsolate(): Isolate | undefined {
    return this.privateCount > 0 ? runningIsolate.get() : undefined;
  }

  /** Returns the newest value layer that `isolate` sees. With `above`, only layers older than that one count. */
  getTopValue(isolate: Isolate | undefined, above?: Layer): ValueLayer {
    return this.values?.newest(isolate, undefined, above) ?? this.base;
  }

  /** Exempts the fakes that `layer` covers from `verify`. Still older fakes were exempted when those were added. */
  exemptOlderFakes(layer: SourceLayer): void {
    const ownList = layer instanceof FakeLayer ? layer.list : undefined;
    forEach(
      ownList === 'setters' ? [this.setters] : [this.fakes, this.getters, ownList ? undefined : this.setters],
      (list) => {
        const covered = list?.newest(layer.isolate, undefined, layer);
        if (covered) covered.fake.usage.exemptFromVerify = true;
      },
    );
  }
}

export function findLayer(fake: Fake, layers: Layers): FakeLayer | undefined {
  return filter(fake.positions as FakeLayer[], (layer) => layer.layers === layers)[0];
}
