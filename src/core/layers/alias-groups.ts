// One function may be stored in several places, for example in a module and in a barrel that re-exports it. A fake on
// all of them puts them into an alias group until it is restored. The places of a group hold the same dummy, which
// tries the fakes of all of them. Each place keeps its own layers, so restoring works as usual.

import { append, concat, filter, forEach, map, SafeWeakMap, some } from '../../base/collections.js';
import type { AnyFunction } from '../../base/primordials.js';
import type { Fake } from '../calls/fake.js';
import { type Isolate, runningIsolate } from './isolate.js';
import type { FakeLayer, SourceLayer, Stack } from './layers.js';

export interface AliasedPlace {
  readonly source: SourceLayer;
  /** The function that the place holds without these fakes. It may be a dummy itself. */
  readonly wrapped: AnyFunction;
  /** Writes the place again, since it may need a different dummy now. */
  update(): void;
}

/** The places of one fake. Fakes with exactly the same places share a group. */
interface AliasGroup {
  readonly places: AliasedPlace[];
  /** With the option `copies`, the group also intercepts calls of the function's restored dummies. */
  readonly copies: boolean;
  fakeCount: number;
}

export class SharedStack implements Stack {
  /** All of these hold the dummy of the first place, which has been faked the longest. */
  readonly places: AliasedPlace[] = [];

  constructor(readonly original: AnyFunction) {}

  getCallerIsolate(): Isolate | undefined {
    return runningIsolate.get();
  }

  top(isolate: Isolate | undefined): FakeLayer | undefined {
    return this.newest((source) => source.top(isolate));
  }

  nextOlder({ fake }: FakeLayer, isolate: Isolate | undefined): FakeLayer | undefined {
    // The layers of a fake are created together, so the id of the first gives the fake's age.
    const limit = (fake.positions[0] as FakeLayer).id;
    return this.newest((source) => {
      const top = source.top(isolate);
      // Starting at the fake's own layer saves walking down to it.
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

/** Returns the stack that a restored dummy of `original` uses, while a fake with `copies` is active. */
export function getStackForOldDummies(original: AnyFunction): SharedStack | undefined {
  return stacksForOldDummies.get(original);
}

export function getSharedStack(source: SourceLayer, original: AnyFunction): SharedStack | undefined {
  const sharedStack = source.sharedStack as SharedStack | undefined;
  return sharedStack?.original === original ? sharedStack : undefined;
}

/** Returns the function that removes the group. */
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

/** Rebuilds the shared stacks of `original` from its current groups. */
function rebuildStacks(original: AnyFunction, groups: AliasGroup[]): void {
  const before = groupsByFunction.get(original) ?? [];
  groupsByFunction.set(original, groups);
  stacksForOldDummies.delete(original);
  forEach(before, ({ places }) => forEach(places, ({ source }) => (source.sharedStack = undefined)));
  forEach(groups, (group) => mergeIntoStack(original, group));
  forEach(before, ({ places }) => forEach(places, (place) => place.update()));
}

/** Gives the places of a group one stack, merged with any stack that one of them already shares. */
function mergeIntoStack(original: AnyFunction, { places, copies }: AliasGroup): void {
  const getStack = ({ source }: AliasedPlace): SharedStack | undefined => getSharedStack(source, original);
  const sharedStack =
    (copies && getStackForOldDummies(original)) ||
    filter(map(places, getStack), (stack) => stack)[0] ||
    new SharedStack(original);
  forEach(places, (place) => {
    const other = getStack(place);
    if (other === sharedStack) return;
    if (other && other === getStackForOldDummies(original)) stacksForOldDummies.set(original, sharedStack);
    forEach(
      other?.places ?? [place],
      (aliased) => (append(sharedStack.places, aliased).source.sharedStack = sharedStack),
    );
  });
  if (copies) stacksForOldDummies.set(original, sharedStack);
}
