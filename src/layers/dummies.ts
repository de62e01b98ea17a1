// The dummy of a function: it hands each call to the fakes that stand on that function.

import { SafeWeakMap } from '../base/collections.js';
import type { AnyFunction } from '../base/intrinsics.js';
import { isQuiet } from '../base/quiet.js';
import { type Behaviour, invoke, makeDummy } from '../calls/dummy.js';
import { hasStatic } from '../calls/statics.js';
import type { Layers, SourceLayer } from './layers.js';
import { MemberCall } from './member-call.js';

/** The function that stands in for `served`. With no fake left on `bottom`, it acts as the original. */
export function dummyOver(layers: Layers, bottom: SourceLayer, served: AnyFunction): AnyFunction {
  bottom.first ??= { served, dummy: makeDummy(served, new AskFakes(layers, bottom, served)) };
  if (bottom.first.served === served) return bottom.first.dummy;
  bottom.dummies ??= new SafeWeakMap();
  if (!bottom.dummies.has(served)) bottom.dummies.set(served, makeDummy(served, new AskFakes(layers, bottom, served)));
  return bottom.dummies.get(served) as AnyFunction;
}

class AskFakes implements Behaviour {
  constructor(
    private readonly layers: Layers,
    private readonly bottom: SourceLayer,
    private readonly served: AnyFunction,
  ) {}

  run(original: AnyFunction, thisArg: unknown, args: unknown[], newTarget: AnyFunction | undefined): unknown {
    if (isQuiet()) return invoke(original, thisArg, args, newTarget);
    const { layers, bottom } = this;
    const isolate = layers.callerIsolate();
    const call = new MemberCall(layers, bottom, isolate, 'call', original, thisArg, args, newTarget);
    return call.start(layers.topFake(bottom, isolate));
  }

  classWithStatic(key: PropertyKey, receiver: unknown): AnyFunction | undefined {
    const { layers, bottom } = this;
    const isolate = layers.callerIsolate();
    let found: AnyFunction | undefined;
    for (let layer = layers.topFake(bottom, isolate); layer; layer = layers.fakeBeneath(layer, bottom, isolate)) {
      const { answer } = layer.fake;
      // A fake class that extends the dummy looks beneath itself.
      if (answer === receiver) found = undefined;
      else if (!found && hasStatic(answer, key, this.served)) found = answer;
    }
    return found;
  }
}
