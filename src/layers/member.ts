// The one way to stack and restore. Every change to a member is a layer that is added or removed
// here, and after each one the place is given the state that the remaining layers call for.

import { holding, type State, sameContent, sameState, serving } from '../base/descriptor.js';
import { append, each, keysOfMap, SafeMap } from '../base/intrinsics.js';
import { isFunction } from '../base/values.js';
import type { Fake } from '../calls/fake.js';
import type { View } from '../lifetime/scope.js';
import type { Place } from '../places/place.js';
import { read, write } from './accessor.js';
import { dummyOver } from './dummies.js';
import { Layer } from './layer-list.js';
import { Ask, Floor, type Kind, Layers } from './layers.js';

const members = new SafeMap<object, Map<unknown, Member>>();

/** The keys of `holder` that have layers now. */
export function fakedKeys(holder: object): unknown[] {
  const ofHolder = members.get(holder);
  return ofHolder ? keysOfMap(ofHolder) : [];
}

export function memberAt(place: Place): Member {
  const member = members.get(place.holder)?.get(place.identity);
  member?.noticeChange();
  return member ?? new Member(place);
}

/** What the test or another tool has put in the place, over the state that was written there. */
class Change extends Floor {
  constructor(
    state: State | undefined,
    readonly replaced: State | undefined,
  ) {
    super(undefined, state);
  }
}

export class Member extends Layers {
  /** What comes back in the end. A write beneath a fake changes the base, but not this. */
  private saved: State | undefined = this.base.state;
  /** What was in the place when it was last read or written. */
  private found: State | undefined = this.base.state;
  private readonly changes: Change[] = [];
  private count = 0;
  private sharedCount = 0;
  private getterCount = 0;
  private accessor: { get(): unknown; set(value: unknown): void } | undefined = undefined;

  // The implicit constructor would spread its arguments, which calls the array iterator.
  constructor(place: Place) {
    super(place);
  }

  addFloor(view: View, state: State | undefined): Layer {
    return this.add(new Floor(this.viewFor(view, true), state));
  }

  addAsk(view: View, fake: Fake, kind: Kind | undefined, receiver: object | undefined): Ask {
    return append(fake.asks, this.add(new Ask(this.viewFor(view, false), this, fake, kind, receiver)));
  }

  /** A layer that shows nothing, but whose end undoes the changes made since. */
  addWatch(): Layer {
    return this.add(new Layer(undefined));
  }

  remove(layer: Layer): void {
    this.noticeChange();
    this.detach(layer);
    // The replacement of a dummy function belongs to another tool, and stays. Other changes are undone.
    const keep = layer instanceof Ask && layer.kind === 'call';
    if (!layer.view) this.undoChanges((change) => change.id > layer.id && !(keep && this.shown(change)));
    this.update();
  }

  /** Makes the member absent beneath whatever fakes it has. */
  forget(): void {
    this.undoChanges(() => true);
    this.saved = this.base.state = undefined;
    this.update();
  }

  /** A change from outside becomes a layer of its own, so that it stacks like any other. */
  noticeChange(): void {
    const replaced = this.found;
    const found = this.place.read();
    this.found = found;
    if (sameContent(found, replaced)) return;
    for (const { id, replaced: before } of each(this.changes)) {
      // Another tool has put back what it found.
      if (!sameContent(before, found)) continue;
      this.undoChanges((change) => change.id >= id);
      return;
    }
    this.floors.push(append(this.changes, new Change(found, replaced)));
  }

  private undoChanges(isDue: (change: Change) => unknown): void {
    const { changes } = this;
    for (; changes.length && isDue(changes[changes.length - 1] as Change); changes.length--) {
      this.floors.remove(changes[changes.length - 1] as Change);
    }
  }

  private viewFor(view: View, isValue: boolean): View {
    const { place } = this;
    if (!view || place.hidden) return undefined;
    if (!isValue || !place.fixed) return view;
    const fix = 'Use scope() in a test that runs alone, or put the value behind a function and fake that with faker().';
    throw place.refuse(
      'NOT_PRIVATE',
      `${place.fixed} is the same for all code, so isolate() cannot keep it private. ${fix}`,
    );
  }

  private add<Added extends Layer>(layer: Added): Added {
    if (layer instanceof Floor) this.floors.push(layer);
    if (layer instanceof Ask) this.asks.push(layer);
    this.tally(layer, 1);
    try {
      this.update();
    } catch (error) {
      this.detach(layer);
      this.update();
      throw error;
    }
    return layer;
  }

  private detach(layer: Layer): void {
    if (layer instanceof Floor) this.floors.remove(layer);
    if (layer instanceof Ask) this.asks.remove(layer);
    this.tally(layer, -1);
  }

  private tally(layer: Layer, step: 1 | -1): void {
    if (!layer.view) this.sharedCount += step;
    if (layer instanceof Ask && layer.needsGetter) this.getterCount += step;
    this.count += step;
    const { holder, identity } = this.place;
    const ofHolder = members.get(holder);
    if (this.count === 0 && ofHolder?.size === 1) members.delete(holder);
    else if (this.count === 0) ofHolder?.delete(identity);
    else if (ofHolder) ofHolder.set(identity, this);
    else members.set(holder, new SafeMap().set(identity, this));
  }

  private update(): void {
    if (this.count === 0) this.base.state = this.saved;
    const wanted = this.stateFor(this.floor(undefined));
    // The same accessor can now give another value, which a named import has to follow.
    const renew = wanted?.get && wanted.get === this.accessor?.get;
    if (!renew && sameState(wanted, this.found)) return;
    try {
      this.place.write(wanted);
      this.found = wanted;
    } catch (error) {
      this.found = this.place.read();
      throw error;
    }
  }

  private stateFor(floor: Floor): State | undefined {
    const asked = this.asks.hasPrivate || this.topAsk(floor, undefined) !== undefined;
    if (!asked && !this.floors.hasPrivate) return floor.state;
    const shown = this.shown(floor);
    // An own copy of an inherited member stays out of `Object.keys`.
    const enumerable = floor.state?.enumerable ?? false;
    if (this.getterCount === 0 && !this.floors.hasPrivate && !shown?.get) {
      if (!isFunction(shown?.value)) return floor.state;
      const value = dummyOver(this, floor, shown.value);
      return holding(value, shown.writable, enumerable, floor.state?.configurable);
    }
    this.accessor ??= accessorOf(this);
    const settable = !shown || shown.writable || shown.set || this.floors.hasPrivate;
    return serving(this.accessor.get, settable ? this.accessor.set : undefined, enumerable);
  }

  assign(receiver: unknown, value: unknown): void {
    const changed = write(this, receiver, value);
    // Code that sees none of the fakes has made a real change, which outlasts them.
    if (changed === this.base && this.sharedCount === 0 && !this.asks.newest(this.view())) this.saved = changed.state;
  }
}

function accessorOf(member: Member): { get(): unknown; set(value: unknown): void } {
  return {
    get() {
      return read(member, this);
    },
    set(value) {
      member.assign(this, value);
    },
  };
}
