// A fake that reaches a function in several places joins them while it lasts. Joined places hold one dummy, and a
// call of it meets the fakes of them all. Each place keeps its own layers, so restoring needs no second mechanism.

import { append, concat, filter, forEach, map, SafeWeakMap, some } from '../../base/collections.js';
import type { AnyFunction } from '../../base/primordials.js';
import type { Fake } from '../calls/fake.js';
import { type Isolate, runningIsolate } from './isolate.js';
import type { FakeLayer, SourceLayer, Stack } from './layers.js';

/** One of the places that a fake has reached. */
export interface AliasedPlace {
  readonly source: SourceLayer;
  /** What it holds beneath the fakes: the function, or a dummy of it. */
  readonly wrapped: AnyFunction;
  /** Writes the place anew, since its dummy may now be another. */
  update(): void;
}

/** The places that one fake has reached, or several fakes alike. */
interface AliasGroup {
  readonly places: AliasedPlace[];
  /** It also gets the calls of the function's ended dummies. */
  readonly copies: boolean;
  fakeCount: number;
}

export class SharedStack implements Stack {
  /** All hold the dummy of the first, which has been faked the longest. */
  readonly places: AliasedPlace[] = [];

  constructor(readonly original: AnyFunction) {}

  getCallerIsolate(): Isolate | undefined {
    return runningIsolate.get();
  }

  top(isolate: Isolate | undefined): FakeLayer | undefined {
    return this.newest((source) => source.top(isolate));
  }

  nextOlder({ fake }: FakeLayer, isolate: Isolate | undefined): FakeLayer | undefined {
    // A fake's layers are made in one go, so the first tells its age.
    const limit = (fake.positions[0] as FakeLayer).id;
    return this.newest((source) => {
      const top = source.top(isolate);
      // To start at the fake's own layer saves the walk down to it.
      let layer = (top && source.findPosition(fake, top)) ?? top;
      while (layer && layer.id >= limit) layer = source.nextOlder(layer, isolate);
      return layer;
    });
  }

  findPosition(fake: Fake, top: FakeLayer): FakeLayer | undefined {
    const isHere = (layer: FakeLayer): boolean =>
      layer.kind !== 'get' && layer.kind !== 'set' && some(this.places, ({ source }) => source.layers === layer.layers);
    return filter(fake.positions as FakeLayer[], (layer) => layer.id <= top.id && isHere(layer))[0];
  }

  private newest(candidateOn: (source: SourceLayer) => FakeLayer | undefined): FakeLayer | undefined {
    let best: FakeLayer | undefined;
    forEach(this.places, ({ source }) => {
      const layer = candidateOn(source);
      if (layer && (!best || layer.id > best.id)) best = layer;
    });
    return best;
  }
}

const groupsByFunction = new SafeWeakMap<AnyFunction, AliasGroup[]>();
const stacksForOldDummies = new SafeWeakMap<AnyFunction, SharedStack>();

/** What an ended dummy of `original` meets, while a fake with `copies` is in place. */
export function getStackForOldDummies(original: AnyFunction): SharedStack | undefined {
  return stacksForOldDummies.get(original);
}

export function getSharedStack(source: SourceLayer, original: AnyFunction): SharedStack | undefined {
  const joined = source.sharedStack as SharedStack | undefined;
  return joined?.original === original ? joined : undefined;
}

/** Returns the step that parts the places again. */
export function addAliasGroup(original: AnyFunction, places: AliasedPlace[], copies: boolean): () => void {
  const known = groupsByFunction.get(original) ?? [];
  const isSame = (other: AliasGroup): boolean =>
    other.copies === copies &&
    other.places.length === places.length &&
    !some(places, ({ source }, at) => source !== other.places[at]?.source);
  const group = filter(known, isSame)[0] ?? { places, copies, fakeCount: 0 };
  if (group.fakeCount++ === 0) rebuildStacks(original, concat(known, [group]));
  return () => {
    if (--group.fakeCount === 0)
      rebuildStacks(
        original,
        filter(groupsByFunction.get(original) as AliasGroup[], (other) => other !== group),
      );
  };
}

/** Works the stacks out anew from the reaches that there are now. */
function rebuildStacks(original: AnyFunction, now: AliasGroup[]): void {
  const before = groupsByFunction.get(original) ?? [];
  groupsByFunction.set(original, now);
  stacksForOldDummies.delete(original);
  forEach(before, ({ places }) => forEach(places, ({ source }) => (source.sharedStack = undefined)));
  forEach(now, (group) => mergeIntoStack(original, group));
  forEach(before, ({ places }) => forEach(places, (place) => place.update()));
}

/** Puts the places of a reach into one stack, with all that any of them is joined to already. */
function mergeIntoStack(original: AnyFunction, { places, copies }: AliasGroup): void {
  const getStack = ({ source }: AliasedPlace): SharedStack | undefined => getSharedStack(source, original);
  const joined =
    (copies && getStackForOldDummies(original)) ||
    filter(map(places, getStack), (stack) => stack)[0] ||
    new SharedStack(original);
  forEach(places, (place) => {
    const other = getStack(place);
    if (other === joined) return;
    if (other && other === getStackForOldDummies(original)) stacksForOldDummies.set(original, joined);
    forEach(other?.places ?? [place], (one) => (append(joined.places, one).source.sharedStack = joined));
  });
  if (copies) stacksForOldDummies.set(original, joined);
}
