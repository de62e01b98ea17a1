import { disguise, invoke } from '../disguise.js';
import { type AnyFunction, mode, SafeWeakMap } from '../intrinsics.js';
import { dispatch } from './dispatch.js';
import type { Floor, Layers } from './layers.js';

/** The function that stands in for `served`. With no fake left on `floor`, it acts as the original. */
export function dummyOver(layers: Layers, floor: Floor, served: AnyFunction): AnyFunction {
  floor.dummies ??= new SafeWeakMap();
  const known = floor.dummies.get(served);
  if (known) return known;
  const dummy = disguise(served, (original, thisArg, args, newTarget) => {
    if (mode.quiet) return invoke(original, thisArg, args, newTarget);
    const view = layers.view();
    const top = layers.topAsk(floor, view);
    if (!top) return invoke(original, thisArg, args, newTarget);
    return dispatch({ layers, floor, view, kind: 'call', original, thisArg, args, newTarget }, top);
  });
  floor.dummies.set(served, dummy);
  return dummy;
}
