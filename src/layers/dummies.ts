import { type AnyFunction, mode, SafeWeakMap } from '../base/intrinsics.js';
import { dispatch } from '../calls/dispatch.js';
import { disguise, invoke } from '../calls/dummy.js';
import { hasStatic } from '../calls/statics.js';
import type { Floor, Layers } from './layers.js';

/** The function that stands in for `served`. With no fake left on `floor`, it acts as the original. */
export function dummyOver(layers: Layers, floor: Floor, served: AnyFunction): AnyFunction {
  floor.first ??= { served, dummy: makeDummy(layers, floor, served) };
  if (floor.first.served === served) return floor.first.dummy;
  floor.dummies ??= new SafeWeakMap();
  if (!floor.dummies.has(served)) floor.dummies.set(served, makeDummy(layers, floor, served));
  return floor.dummies.get(served) as AnyFunction;
}

function makeDummy(layers: Layers, floor: Floor, served: AnyFunction): AnyFunction {
  function fakeWithStatic(key: PropertyKey, receiver: unknown): AnyFunction | undefined {
    const view = layers.view();
    let found: AnyFunction | undefined;
    for (let ask = layers.topAsk(floor, view); ask; ask = layers.askBeneath(ask, floor, view)) {
      const { answer } = ask.fake;
      // A fake class that extends the dummy looks beneath itself.
      if (answer === receiver) found = undefined;
      else if (!found && hasStatic(answer, key, served)) found = answer;
    }
    return found;
  }
  return disguise(
    served,
    (original, thisArg, args, newTarget) => {
      if (mode.quiet) return invoke(original, thisArg, args, newTarget);
      const view = layers.view();
      const top = layers.topAsk(floor, view);
      if (!top) return invoke(original, thisArg, args, newTarget);
      return dispatch({ layers, floor, view, kind: 'call', original, thisArg, args, newTarget, site: undefined }, top);
    },
    fakeWithStatic,
  );
}
