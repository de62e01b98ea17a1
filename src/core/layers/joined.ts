// A fake that reaches a function in several places joins them while it lasts. Joined places hold one dummy, and a
// call of it meets the fakes of them all. Each place keeps its own layers, so restoring needs no second mechanism.

import { append, filter, forEach, SafeWeakMap } from '../../base/collections.js';
import type { AnyFunction } from '../../base/intrinsics.js';
import type { Fake } from '../calls/fake.js';
import { type Isolate, runningIsolate } from './isolate.js';
import type { FakeLayer, SourceLayer } from './layers.js';
import type { PlaceStack, Stack } from './stack.js';

/** One of the places that a fake has reached. */
export interface Reached {
  readonly stack: PlaceStack;
  /** What it holds beneath the fakes: the function, or a dummy of it. */
  readonly served: AnyFunction;
  /** Writes the place anew, since its dummy may now be another. */
  update(): void;
}

interface Reach {
  readonly places: Reached[];
  /** It also gets the calls of the function's ended dummies. */
  readonly copies: boolean;
}

export class JoinedStack implements Stack {
  /** All hold the dummy of the first, which has been faked the longest. */
  readonly places: Reached[] = [];

  constructor(readonly original: AnyFunction) {}

  callerIsolate(): Isolate | undefined {
    return runningIsolate.get();
  }

  top(isolate: Isolate | undefined): FakeLayer | undefined {
    return this.newestBefore(Infinity, isolate);
  }

  beneath(above: FakeLayer, isolate: Isolate | undefined): FakeLayer | undefined {
    return this.newestBefore(firstLayerOf(above.fake).id, isolate);
  }

  positionOf(fake: Fake, top: FakeLayer): FakeLayer | undefined {
    const isHere = (layer: FakeLayer): boolean =>
      layer.kind !== 'get' &&
      layer.kind !== 'set' &&
      filter(this.places, ({ stack }) => stack.layers === layer.layers).length > 0;
    return filter(fake.positions as FakeLayer[], (layer) => layer.id <= top.id && isHere(layer))[0];
  }

  private newestBefore(limit: number, isolate: Isolate | undefined): FakeLayer | undefined {
    let best: FakeLayer | undefined;
    forEach(this.places, ({ stack }) => {
      let layer = stack.top(isolate);
      while (layer && layer.id >= limit) layer = stack.beneath(layer, isolate);
      if (layer && (!best || layer.id > best.id)) best = layer;
    });
    return best;
  }
}

/** A fake's layers are made in one go, so the first tells its age. */
function firstLayerOf(fake: Fake): FakeLayer {
  return fake.positions[0] as FakeLayer;
}

const reaches = new SafeWeakMap<AnyFunction, Reach[]>();
const forEndedDummies = new SafeWeakMap<AnyFunction, JoinedStack>();

/** What an ended dummy of `original` meets, while a fake with `copies` is in place. */
export function stackForEnded(original: AnyFunction): JoinedStack | undefined {
  return forEndedDummies.get(original);
}

export function joinedAt(bottom: SourceLayer, original: AnyFunction): JoinedStack | undefined {
  const joined = bottom.joined as JoinedStack | undefined;
  return joined?.original === original ? joined : undefined;
}

/** Returns the step that parts the places again. */
export function join(original: AnyFunction, reach: Reach): () => void {
  const before = reaches.get(original) ?? [];
  append(before, reach);
  reaches.set(original, before);
  forEach(add(original, reach), (place) => place.update());
  return () => part(original, reach);
}

/** Returns the places that were joined to others before, and now have another dummy. */
function add(original: AnyFunction, { places, copies }: Reach): Reached[] {
  const known = filter(places, ({ stack }) => joinedAt(stack.bottom, original))[0];
  const joined =
    (copies && stackForEnded(original)) ||
    (known && joinedAt(known.stack.bottom, original)) ||
    new JoinedStack(original);
  const moved: Reached[] = [];
  forEach(places, (place) => {
    const other = joinedAt(place.stack.bottom, original);
    if (other === joined) return;
    if (other && other === stackForEnded(original)) forEndedDummies.set(original, joined);
    forEach(other?.places ?? [place], (one) => {
      append(joined.places, one).stack.bottom.joined = joined;
      if (other) append(moved, one);
    });
  });
  if (copies) forEndedDummies.set(original, joined);
  return moved;
}

function part(original: AnyFunction, ended: Reach): void {
  const all = reaches.get(original) as Reach[];
  const left = filter(all, (reach) => reach !== ended);
  reaches.set(original, left);
  forEndedDummies.delete(original);
  forEach(all, ({ places }) => forEach(places, ({ stack }) => (stack.bottom.joined = undefined)));
  forEach(left, (reach) => add(original, reach));
  forEach(all, ({ places }) => forEach(places, (place) => place.update()));
}
