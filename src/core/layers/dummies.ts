// The dummy of a function: it hands each call to the fakes that stand on that function.

import { SafeWeakMap } from '../../base/collections.js';
import type { AnyFunction } from '../../base/intrinsics.js';
import { originalOf } from '../../base/original.js';
import { isQuiet } from '../../base/quiet.js';
import { type Behaviour, behaviourOf, invoke, makeDummy } from '../calls/dummy.js';
import { hasStatic } from '../calls/statics.js';
import { joinedAt, type Reached, stackForEnded } from './joined.js';
import type { Layers, SourceLayer } from './layers.js';
import { MemberCall } from './member-call.js';
import { PlaceStack, type Stack } from './stack.js';

/** The function that stands in for `served`. With no fake left on `bottom`, it acts as the original. */
export function dummyOver(layers: Layers, bottom: SourceLayer, served: AnyFunction): AnyFunction {
  const joined = bottom.joined && joinedAt(bottom, originalOf(served));
  if (!joined) return ownDummy(layers, bottom, served);
  const first = joined.places[0] as Reached;
  return ownDummy(first.stack.layers, first.stack.bottom, first.served);
}

function ownDummy(layers: Layers, bottom: SourceLayer, served: AnyFunction): AnyFunction {
  bottom.first ??= { served, dummy: makeDummy(served, new AskFakes(layers, bottom, served)) };
  if (bottom.first.served === served) return bottom.first.dummy;
  bottom.dummies ??= new SafeWeakMap();
  if (!bottom.dummies.has(served)) bottom.dummies.set(served, makeDummy(served, new AskFakes(layers, bottom, served)));
  return bottom.dummies.get(served) as AnyFunction;
}

/** `served`, or what lies beneath it if it is a dummy that would only ask the fakes of `stack` again. */
export function beneathStack(served: AnyFunction, stack: Stack): AnyFunction {
  const behaviour = behaviourOf(served);
  return behaviour instanceof AskFakes && behaviour.stack() === stack ? beneathStack(behaviour.served, stack) : served;
}

class AskFakes implements Behaviour {
  private readonly own: PlaceStack;
  private readonly original: AnyFunction;

  constructor(
    layers: Layers,
    bottom: SourceLayer,
    readonly served: AnyFunction,
  ) {
    this.own = new PlaceStack(layers, bottom);
    this.original = originalOf(served);
  }

  /** Whose fakes a call meets now. */
  stack(): Stack {
    const { own, original } = this;
    const stack = (own.bottom.joined && joinedAt(own.bottom, original)) || own;
    return stack.top(stack.callerIsolate()) ? stack : (stackForEnded(original) ?? stack);
  }

  run(served: AnyFunction, thisArg: unknown, args: unknown[], newTarget: AnyFunction | undefined): unknown {
    if (isQuiet()) return invoke(served, thisArg, args, newTarget);
    const { layers, bottom } = this.own;
    // Nearly always it stands in one place, for all code, and has a fake there.
    const usual = bottom.joined || layers.privateCount > 0 ? undefined : layers.topFake(bottom, undefined);
    const stack = usual ? this.own : this.stack();
    const isolate = usual ? undefined : stack.callerIsolate();
    const real = served === this.original ? served : beneathStack(served, stack);
    const call = new MemberCall(stack, isolate, 'call', real, thisArg, args, newTarget === served ? real : newTarget);
    return call.start(usual ?? stack.top(isolate));
  }

  classWithStatic(key: PropertyKey, receiver: unknown): AnyFunction | undefined {
    const stack = this.stack();
    const isolate = stack.callerIsolate();
    let found: AnyFunction | undefined;
    for (let layer = stack.top(isolate); layer; layer = stack.beneath(layer, isolate)) {
      const { answer } = layer.fake;
      // A fake class that extends the dummy looks beneath itself.
      if (answer === receiver) found = undefined;
      else if (!found && hasStatic(answer, key, this.served)) found = answer;
    }
    return found;
  }
}
