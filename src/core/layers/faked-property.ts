// The one way to stack and restore. Every change to a member is a layer that is added or removed
// here, and after each one the place is given the descriptor that the remaining layers call for.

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
import { Nowhere } from '../places/standalone.js';
import { dummyOver } from './dummies.js';
import type { Isolate } from './isolate.js';
import { Layer } from './layer-list.js';
import { FakeLayer, Layers, notAFunction, SourceLayer, ValueLayer } from './layers.js';
import { read } from './reading.js';
import { write } from './writing.js';

const members = new SafeMap<object, Map<unknown, Member>>();

/** The keys of `holder` that have layers now. */
export function fakedKeys(holder: object): unknown[] {
  const ofHolder = members.get(holder);
  return ofHolder ? keysOfMap(ofHolder) : [];
}

export function hasFakedMembers(): boolean {
  return members.size > 0;
}

/** Nothing unless it has layers now. */
export function memberOf(holder: object, identity: unknown): Member | undefined {
  return members.get(holder)?.get(identity);
}

export function memberAt(place: Place): Member {
  if (place instanceof Nowhere) {
    place.member ??= new Member(place);
    return place.member as Member;
  }
  const member = memberOf(place.holder, place.identity);
  member?.noticeChange();
  return member ?? new Member(place);
}

/** What the test or another tool has put in the place, over the descriptor that was written there. */
class OutsideChange extends ValueLayer {
  constructor(
    layers: Layers,
    descriptor: Descriptor | undefined,
    readonly replaced: Descriptor | undefined,
  ) {
    super(undefined, layers, descriptor);
  }
}

export class Member {
  readonly layers: Layers;
  /** What comes back in the end. An assignment beneath a fake changes `layers.base`, but not this. */
  private original: Descriptor | undefined;
  /** What was in the place when it was last read or written. */
  private inPlace: Descriptor | undefined;
  private readonly changes: OutsideChange[] = [];
  private count = 0;
  private accessor: { get(): unknown; set(value: unknown): void } | undefined = undefined;

  constructor(private readonly place: Place) {
    this.layers = new Layers(place);
    this.original = this.inPlace = this.layers.base.descriptor;
  }

  addValue(isolate: Isolate | undefined, descriptor: Descriptor | undefined): Layer {
    return this.add(new ValueLayer(this.ownerFor(isolate, true), this.layers, descriptor));
  }

  /** Nothing if `isolate` sees no such member. */
  addFake(isolate: Isolate | undefined, fake: Fake): FakeLayer | undefined {
    const { layers, place } = this;
    const bottom = layers.topValue(isolate);
    const shown = layers.shown(bottom);
    if (!shown) return undefined;
    if (shown.set && !shown.get && !fake.settings.on) {
      throw place.refuse('NO_EFFECT', "it has only a setter. To fake its assignments, give the option on: 'set'.");
    }
    const getter = layers.getters?.newest(isolate, bottom);
    // A fake on top of one with `on: 'call'` stands for calls too.
    const isForced = this.count > 0 && (getter ?? bottom).top(isolate)?.makesCallable;
    const on = fake.settings.on ?? (isForced ? 'call' : undefined);
    const owner = isolate && this.ownerFor(isolate, on === 'call' && !isFunction(shown.value));
    const layer = new FakeLayer(owner, layers, fake, on, getter || shown.get ? undefined : shown);
    return append(fake.positions, this.add(layer)) as FakeLayer;
  }

  get isFaked(): boolean {
    return this.count > 0;
  }

  /** A layer that shows nothing, but whose end undoes the changes made since. */
  addWatch(): Layer {
    return this.add(new Layer(undefined));
  }

  remove(layer: Layer): void {
    this.noticeChange();
    this.layers.remove(layer);
    this.tally(-1);
    // The replacement of a dummy function belongs to another tool, and stays. Other changes are undone.
    const keep = layer instanceof FakeLayer && layer.kind === 'call';
    if (!layer.isolate && this.changes.length > 0)
      this.undoChanges((change) => change.id > layer.id && !(keep && this.layers.shown(change)));
    this.update();
  }

  /** Makes the member absent beneath whatever fakes it has. */
  forget(): void {
    this.undoChanges(() => true);
    this.original = this.layers.base.descriptor = undefined;
    this.update();
  }

  /** A change from outside becomes a layer of its own, so that it stacks like any other. */
  noticeChange(): void {
    const replaced = this.inPlace;
    const found = this.place.read();
    this.inPlace = found;
    if (!hasSameContent(found, replaced)) this.stackChange(found, replaced);
  }

  private stackChange(found: Descriptor | undefined, replaced: Descriptor | undefined): void {
    // Another tool may have put back what it found.
    const undone = filter(this.changes, (change) => hasSameContent(change.replaced, found))[0];
    if (undone) this.undoChanges((change) => change.id >= undone.id);
    else this.layers.add(append(this.changes, new OutsideChange(this.layers, found, replaced)));
  }

  private undoChanges(isDue: (change: OutsideChange) => unknown): void {
    const { changes } = this;
    for (; changes.length && isDue(changes[changes.length - 1] as OutsideChange); changes.length--) {
      this.layers.remove(changes[changes.length - 1] as OutsideChange);
    }
  }

  private ownerFor(isolate: Isolate | undefined, isValue: boolean): Isolate | undefined {
    const { place } = this;
    if (!isolate || place.hidden) return undefined;
    if (!isValue || !place.fixed) return isolate;
    const fix = 'Use scope() in a test that runs alone, or put the value behind a function and fake that with faker().';
    throw place.refuse(
      'NOT_PRIVATE',
      `${place.fixed} is the same for all code, so isolate() cannot keep it private. ${fix}`,
    );
  }

  private add<Added extends Layer>(layer: Added): Added {
    this.layers.add(layer);
    this.tally(1);
    try {
      this.update();
    } catch (error) {
      this.layers.remove(layer);
      this.tally(-1);
      this.update();
      throw error;
    }
    if (this.count > 1 && layer instanceof SourceLayer) this.layers.excuseBeneath(layer);
    return layer;
  }

  /** A member is listed while it has layers. */
  private tally(step: 1 | -1): void {
    this.count += step;
    if (this.place instanceof Nowhere) return;
    const { holder, identity } = this.place;
    const ofHolder = members.get(holder);
    if (this.count === 0 && ofHolder?.size === 1) members.delete(holder);
    else if (this.count === 0) ofHolder?.delete(identity);
    else if (ofHolder) ofHolder.set(identity, this);
    else members.set(holder, new SafeMap().set(identity, this));
  }

  /** Gives the place the descriptor that the layers call for. */
  update(): void {
    const { layers } = this;
    if (this.count === 0) layers.base.descriptor = this.original;
    const bottom = layers.topValue(undefined);
    const wanted = this.count === 0 ? bottom.descriptor : this.descriptorOver(bottom);
    // The same accessor can now give another value, which its copies have to follow.
    const renew = wanted?.get && wanted.get === this.accessor?.get;
    if (!renew && isSameDescriptor(wanted, this.inPlace)) return;
    try {
      this.place.write(wanted);
      this.inPlace = wanted;
    } catch (error) {
      this.inPlace = this.place.read();
      throw error;
    }
  }

  private descriptorOver(bottom: ValueLayer): Descriptor | undefined {
    const { layers } = this;
    const top = bottom.top(undefined);
    const hasOthers = layers.getters?.newest(undefined, bottom) ?? layers.setters?.newest(undefined, bottom);
    if (!top && !hasOthers && layers.privateCount === 0) return bottom.descriptor;
    const shown = layers.shown(bottom);
    // An own copy of an inherited member stays out of `Object.keys`.
    const enumerable = bottom.descriptor?.enumerable ?? false;
    if (layers.accessorCount > 0 || layers.values?.hasPrivate || shown?.get)
      return this.accessorOver(bottom, enumerable);
    const served = isFunction(shown?.value) ? shown.value : top?.makesCallable && notAFunction;
    if (!served) return bottom.descriptor;
    return dataDescriptor(dummyOver(bottom, served), shown?.writable, enumerable, bottom.descriptor?.configurable);
  }

  private accessorOver(bottom: ValueLayer, enumerable: boolean): Descriptor {
    const { values, setters } = this.layers;
    const shown = this.layers.shown(bottom);
    const isFakedForSome = values?.hasPrivate || setters?.hasPrivate || setters?.newest(undefined, bottom);
    const isSettable = !shown || shown.writable || shown.set || isFakedForSome;
    this.accessor ??= accessorOf(this);
    return accessorDescriptor(this.accessor.get, isSettable ? this.accessor.set : undefined, enumerable);
  }

  assign(receiver: unknown, value: unknown): void {
    const { layers } = this;
    write(layers, receiver, value, (changed) => {
      const isolate = layers.callerIsolate();
      const seesFakes = some([layers.fakes, layers.getters, layers.setters], (list) => list?.newest(isolate));
      // Code that sees none of the fakes has made a real change, which outlasts them.
      if (changed === layers.base && this.count === layers.privateCount && !seesFakes)
        this.original = changed.descriptor;
    });
  }
}

function accessorOf(member: Member): { get(): unknown; set(value: unknown): void } {
  return {
    get() {
      return read(member.layers, this);
    },
    set(value) {
      member.assign(this, value);
    },
  };
}
