// A fake that reaches a function in several places joins them while it lasts. Joined places hold one dummy, and a
// call of it meets the fakes of them all. Each place keeps its own layers, so restoring needs no second mechanism.

import { append, concat, filter, forEach, map, SafeWeakMap, some } from '../../base/collections.js';
import type { AnyFunction } from '../../base/primordials.js';
import type { Fake } from '../calls/fake.js';
import { type Isolate, runningIsolate } from './isolate.js';
import type { FakeLayer, SourceLayer, Stack } from './layers.js';

/** One of the places that a fake has reached. */
export interface Reached {
  readonly source: SourceLayer;
  /** What it holds beneath the fakes: the function, or a dummy of it. */
  readonly served: AnyFunction;
  /** Writes the place anew, since its dummy may now be another. */
  update(): void;
}

/** The places that one fake has reached, or several fakes alike. */
interface Reach {
  readonly places: Reached[];
  /** It also gets the calls of the function's ended dummies. */
  readonly copies: boolean;
  users: number;
}

export class JoinedStack implements Stack {
  /** All hold the dummy of the first, which has been faked the longest. */
  readonly places: Reached[] = [];

  constructor(readonly original: AnyFunction) {}

  callerIsolate(): Isolate | undefined {
    return runningIsolate.get();
  }

  top(isolate: Isolate | undefined): FakeLayer | undefined {
    return this.newest((source) => source.top(isolate));
  }

  beneath({ fake }: FakeLayer, isolate: Isolate | undefined): FakeLayer | undefined {
    // A fake's layers are made in one go, so the first tells its age.
    const limit = (fake.positions[0] as FakeLayer).id;
    return this.newest((source) => {
      const top = source.top(isolate);
      // To start at the fake's own layer saves the walk down to it.
      let layer = (top && source.positionOf(fake, top)) ?? top;
      while (layer && layer.id >= limit) layer = source.beneath(layer, isolate);
      return layer;
    });
  }

  positionOf(fake: Fake, top: FakeLayer): FakeLayer | undefined {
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

const reaches = new SafeWeakMap<AnyFunction, Reach[]>();
const forEndedDummies = new SafeWeakMap<AnyFunction, JoinedStack>();

/** What an ended dummy of `original` meets, while a fake with `copies` is in place. */
export function stackForEnded(original: AnyFunction): JoinedStack | undefined {
  return forEndedDummies.get(original);
}

export function joinedAt(source: SourceLayer, original: AnyFunction): JoinedStack | undefined {
  const joined = source.joined as JoinedStack | undefined;
  return joined?.original === original ? joined : undefined;
}

/** Returns the step that parts the places again. */
export function join(original: AnyFunction, places: Reached[], copies: boolean): () => void {
  const known = reaches.get(original) ?? [];
  const isSame = (other: Reach): boolean =>
    other.copies === copies &&
    other.places.length === places.length &&
    !some(places, ({ source }, at) => source !== other.places[at]?.source);
  const reach = filter(known, isSame)[0] ?? { places, copies, users: 0 };
  if (reach.users++ === 0) regroup(original, concat(known, [reach]));
  return () => {
    if (--reach.users === 0)
      regroup(
        original,
        filter(reaches.get(original) as Reach[], (other) => other !== reach),
      );
  };
}

/** Works the stacks out anew from the reaches that there are now. */
function regroup(original: AnyFunction, now: Reach[]): void {
  const before = reaches.get(original) ?? [];
  reaches.set(original, now);
  forEndedDummies.delete(original);
  forEach(before, ({ places }) => forEach(places, ({ source }) => (source.joined = undefined)));
  forEach(now, (reach) => gather(original, reach));
  forEach(before, ({ places }) => forEach(places, (place) => place.update()));
}

/** Puts the places of a reach into one stack, with all that any of them is joined to already. */
function gather(original: AnyFunction, { places, copies }: Reach): void {
  const stackOf = ({ source }: Reached): JoinedStack | undefined => joinedAt(source, original);
  const joined =
    (copies && stackForEnded(original)) ||
    filter(map(places, stackOf), (stack) => stack)[0] ||
    new JoinedStack(original);
  forEach(places, (place) => {
    const other = stackOf(place);
    if (other === joined) return;
    if (other && other === stackForEnded(original)) forEndedDummies.set(original, joined);
    forEach(other?.places ?? [place], (one) => (append(joined.places, one).source.joined = joined));
  });
  if (copies) forEndedDummies.set(original, joined);
}
