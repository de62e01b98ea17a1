// The one mechanism for stacking and restoring. Every change to a property adds or removes a layer here. After each
// change, the place gets the descriptor that follows from the remaining layers.

import { append, filter, keysOfMap, SafeMap, some } from '../../base/collections.js';
import {
  accessorDescriptor,
  type Descriptor,
  dataDescriptor,
  hasSameContent,
  isSameDescriptor,
} from '../../base/descriptor.js';
import { isFunction } from '../../base/values.js';
import type { Fake } from '../calls/fake.js';
import type { Place } from '../places/place.js';
import { StandalonePlace } from '../places/standalone.js';
import { getDummy } from './dummies.js';
import type { Isolate } from './isolate.js';
import { Layer } from './layer-list.js';
import { FakeLayer, Layers, notAFunction, SourceLayer, ValueLayer } from './layers.js';
import { read } from './reading.js';
import { write } from './writing.js';

const fakedProperties = new SafeMap<object, Map<unknown, FakedProperty>>();

/** Returns the keys of `owner` that have layers now. */
export function getFakedKeys(owner: object): unknown[] {
  const propertiesOfOwner = fakedProperties.get(owner);
  return propertiesOfOwner ? keysOfMap(propertiesOfOwner) : [];
}

export function listFakedOwners(): object[] {
  return keysOfMap(fakedProperties);
}

/** Returns `undefined` unless the property has layers now. */
export function findFakedProperty(owner: object, identity: unknown): FakedProperty | undefined {
  return fakedProperties.get(owner)?.get(identity);
}

export function getFakedProperty(place: Place): FakedProperty {
  if (place instanceof StandalonePlace) {
    place.fakedProperty ??= new FakedProperty(place);
    return place.fakedProperty as FakedProperty;
  }
  const property = findFakedProperty(place.owner, place.identity);
  property?.detectOutsideChange();
  return property ?? new FakedProperty(place);
}

/** A descriptor that the test or another tool has written to the place. `replaced` is the one that it overwrote. */
class OutsideChange extends ValueLayer {
  constructor(
    layers: Layers,
    descriptor: Descriptor | undefined,
    readonly replaced: Descriptor | undefined,
  ) {
    super(undefined, layers, descriptor);
  }
}

export class FakedProperty {
  readonly layers: Layers;
  /** The descriptor to restore in the end. An assignment to a faked property changes `layers.base`, but not this. */
  private original: Descriptor | undefined;
  /** The descriptor that the place had when we last read or wrote it. */
  private lastSeen: Descriptor | undefined;
  private readonly changes: OutsideChange[] = [];
  private count = 0;
  private accessor: { get(): unknown; set(value: unknown): void } | undefined = undefined;

  constructor(private readonly place: Place) {
    this.layers = new Layers(place);
    this.original = this.lastSeen = this.layers.base.descriptor;
  }

  addValue(isolate: Isolate | undefined, descriptor: Descriptor | undefined): Layer {
    return this.add(new ValueLayer(this.choosePrivateIsolate(isolate, true), this.layers, descriptor));
  }

  /** Returns `undefined` if the property does not exist for `isolate`. */
  addFake(isolate: Isolate | undefined, fake: Fake): FakeLayer | undefined {
    const { layers, place } = this;
    const bottom = layers.getTopValue(isolate);
    const visible = layers.visible(bottom);
    if (!visible) return undefined;
    if (visible.set && !visible.get && !fake.settings.on) {
      throw place.createError('NO_EFFECT', "it has only a setter. To fake its assignments, give the option on: 'set'.");
    }
    const getter = layers.getters?.newest(isolate, bottom);
    // A fake on top of a fake with `on: 'call'` also intercepts calls.
    const mustBeCallable = this.count > 0 && (getter ?? bottom).top(isolate)?.makesCallable;
    const on = fake.settings.on ?? (mustBeCallable ? 'call' : undefined);
    const privateIsolate = isolate && this.choosePrivateIsolate(isolate, on === 'call' && !isFunction(visible.value));
    const layer = new FakeLayer(privateIsolate, layers, fake, on, getter || visible.get ? undefined : visible);
    return append(fake.positions, this.add(layer)) as FakeLayer;
  }

  get isFaked(): boolean {
    return this.count > 0;
  }

  /** Adds a layer that changes nothing. Removing it undoes all outside changes made since. */
  addCheckpoint(): Layer {
    return this.add(new Layer(undefined));
  }

  remove(layer: Layer): void {
    this.detectOutsideChange();
    this.layers.remove(layer);
    this.updateLayerCount(-1);
    // If another tool has replaced a dummy function, its replacement stays. Other outside changes are undone.
    const keepsReplacement = layer instanceof FakeLayer && layer.kind === 'call';
    if (!layer.isolate && this.changes.length > 0)
      this.undoChanges((change) => change.id > layer.id && !(keepsReplacement && this.layers.visible(change)));
    this.update();
  }

  /** Deletes the property, except for any fakes that it still has. */
  forget(): void {
    this.undoChanges(() => true);
    this.original = this.layers.base.descriptor = undefined;
    this.update();
  }

  /** Turns a change by other code into a layer, so that it stacks like any other change. */
  detectOutsideChange(): void {
    const replaced = this.lastSeen;
    const found = this.place.read();
    this.lastSeen = found;
    if (!hasSameContent(found, replaced)) this.addOutsideChange(found, replaced);
  }

  private addOutsideChange(found: Descriptor | undefined, replaced: Descriptor | undefined): void {
    // Another tool may have restored the value that it found.
    const undone = filter(this.changes, (change) => hasSameContent(change.replaced, found))[0];
    if (undone) this.undoChanges((change) => change.id >= undone.id);
    else this.layers.add(append(this.changes, new OutsideChange(this.layers, found, replaced)));
  }

  private undoChanges(shouldUndo: (change: OutsideChange) => unknown): void {
    const { changes } = this;
    for (; changes.length && shouldUndo(changes[changes.length - 1] as OutsideChange); changes.length--) {
      this.layers.remove(changes[changes.length - 1] as OutsideChange);
    }
  }

  private choosePrivateIsolate(isolate: Isolate | undefined, isValue: boolean): Isolate | undefined {
    const { place } = this;
    if (!isolate || place.isPrivate) return undefined;
    if (!isValue || !place.noAccessorReason) return isolate;
    const fix = 'Use scope() in a test that runs alone, or read the value through a function and fake that function.';
    throw place.createError(
      'NOT_PRIVATE',
      `${place.noAccessorReason} is shared by all code, so isolate() cannot keep it private. ${fix}`,
    );
  }

  private add<Added extends Layer>(layer: Added): Added {
    this.layers.add(layer);
    this.updateLayerCount(1);
    try {
      this.update();
    } catch (error) {
      this.layers.remove(layer);
      this.updateLayerCount(-1);
      this.update();
      throw error;
    }
    if (this.count > 1 && layer instanceof SourceLayer) this.layers.exemptOlderFakes(layer);
    return layer;
  }

  /** A property is in `fakedProperties` for as long as it has layers. */
  private updateLayerCount(step: 1 | -1): void {
    this.count += step;
    if (this.place instanceof StandalonePlace) return;
    const { owner, identity } = this.place;
    const propertiesOfOwner = fakedProperties.get(owner);
    if (this.count === 0 && propertiesOfOwner?.size === 1) fakedProperties.delete(owner);
    else if (this.count === 0) propertiesOfOwner?.delete(identity);
    else if (propertiesOfOwner) propertiesOfOwner.set(identity, this);
    else fakedProperties.set(owner, new SafeMap().set(identity, this));
  }

  /** Writes the descriptor that follows from the current layers. */
  update(): void {
    const { layers } = this;
    if (this.count === 0) layers.base.descriptor = this.original;
    const bottom = layers.getTopValue(undefined);
    const wanted = this.count === 0 ? bottom.descriptor : this.computeDescriptor(bottom);
    // The same accessor may now return another value. Writing it again updates the named imports.
    const mustRewrite = wanted?.get && wanted.get === this.accessor?.get;
    if (!mustRewrite && isSameDescriptor(wanted, this.lastSeen)) return;
    try {
      this.place.write(wanted);
      this.lastSeen = wanted;
    } catch (error) {
      this.lastSeen = this.place.read();
      throw error;
    }
  }

  private computeDescriptor(bottom: ValueLayer): Descriptor | undefined {
    const { layers } = this;
    const top = bottom.top(undefined);
    const hasAccessorFakes = layers.getters?.newest(undefined, bottom) ?? layers.setters?.newest(undefined, bottom);
    if (!top && !hasAccessorFakes && layers.privateCount === 0) return bottom.descriptor;
    const visible = layers.visible(bottom);
    // When we shadow an inherited property, the own property must not appear in `Object.keys`.
    const enumerable = bottom.descriptor?.enumerable ?? false;
    if (layers.accessorCount > 0 || layers.values?.hasPrivate || visible?.get)
      return this.computeAccessor(bottom, enumerable);
    const wrapped = isFunction(visible?.value) ? visible.value : top?.makesCallable && notAFunction;
    if (!wrapped) return bottom.descriptor;
    return dataDescriptor(getDummy(bottom, wrapped), visible?.writable, enumerable, bottom.descriptor?.configurable);
  }

  private computeAccessor(bottom: ValueLayer, enumerable: boolean): Descriptor {
    const { values, setters } = this.layers;
    const visible = this.layers.visible(bottom);
    const isFakedForSome = values?.hasPrivate || setters?.hasPrivate || setters?.newest(undefined, bottom);
    const isSettable = !visible || visible.writable || visible.set || isFakedForSome;
    this.accessor ??= createAccessor(this);
    return accessorDescriptor(this.accessor.get, isSettable ? this.accessor.set : undefined, enumerable);
  }

  assign(receiver: unknown, value: unknown): void {
    const { layers } = this;
    write(layers, receiver, value, (changed) => {
      const isolate = layers.getCallerIsolate();
      const seesFakes = some([layers.fakes, layers.getters, layers.setters], (list) => list?.newest(isolate));
      // If the assigning code sees none of the fakes, its change is real and must survive the restore.
      if (changed === layers.base && this.count === layers.privateCount && !seesFakes)
        this.original = changed.descriptor;
    });
  }
}

function createAccessor(property: FakedProperty): { get(): unknown; set(value: unknown): void } {
  return {
    get() {
      return read(property.layers, this);
    },
    set(value) {
      property.assign(this, value);
    },
  };
}
