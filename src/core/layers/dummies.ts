// The dummy of a function: it hands each call to the fakes that stand on that function.

import { areFakesBypassed } from '../../base/bypass.js';
import { SafeWeakMap } from '../../base/collections.js';
import { ASYNC_DISPOSE, DISPOSE } from '../../base/dispose.js';
import { type DummyLink, getDummyLink, getOriginal, linkDummy } from '../../base/original.js';
import { type AnyFunction, getPrototypeOf } from '../../base/primordials.js';
import { tryGet } from '../../base/values.js';
import { type Behaviour, behaviourOf, invoke, makeDummy, withoutProxy } from '../calls/dummy.js';
import type { Watch } from '../calls/fake.js';
import { runningCallOf } from '../calls/self-calls.js';
import { joinedAt, stackForEnded } from './alias-groups.js';
import { type FakeLayer, type SourceLayer, type Stack, ValueLayer } from './layers.js';
import { MemberCall } from './property-call.js';

/** The function that stands in for `served`. With no fake left on `bottom`, it acts as the original. */
export function dummyOver(bottom: SourceLayer, served: AnyFunction): AnyFunction {
  const first = bottom.joined && joinedAt(bottom, getOriginal(served))?.places[0];
  return first ? ownDummy(first.source, first.served) : ownDummy(bottom, served);
}

function ownDummy(bottom: SourceLayer, served: AnyFunction): AnyFunction {
  bottom.first ??= { served, dummy: newDummy(bottom, served) };
  if (bottom.first.served === served) return bottom.first.dummy;
  bottom.dummies ??= new SafeWeakMap();
  if (!bottom.dummies.has(served)) bottom.dummies.set(served, newDummy(bottom, served));
  return bottom.dummies.get(served) as AnyFunction;
}

function newDummy(bottom: SourceLayer, served: AnyFunction): AnyFunction {
  const { key } = bottom.layers.place;
  const watch = bottom.layers.conventions.watch(served);
  const dummy = makeDummy(served, watch ? new AskFakesWatched(bottom, served, watch) : new AskFakes(bottom, served));
  if (key !== DISPOSE && key !== ASYNC_DISPOSE) return dummy;
  const plain = withoutProxy(dummy);
  linkDummy(plain, getDummyLink(dummy) as DummyLink);
  return plain;
}

/** `served`, or what lies beneath it if it is a dummy that would only ask the fakes of `stack` again. */
export function beneathStack(served: AnyFunction, stack: Stack): AnyFunction {
  const behaviour = behaviourOf(served);
  return behaviour instanceof AskFakes && behaviour.stack() === stack ? beneathStack(behaviour.served, stack) : served;
}

class AskFakes implements Behaviour {
  private readonly original: AnyFunction;
  /** It stands over a method that its holder inherits. */
  private readonly inherits: boolean;

  constructor(
    private readonly bottom: SourceLayer,
    readonly served: AnyFunction,
  ) {
    this.original = getOriginal(served);
    this.inherits =
      bottom instanceof ValueLayer && !bottom.descriptor && bottom.layers.place.inherited()?.value === served;
  }

  /** The prototype may have been given a fake since. */
  private inheritedNow(): AnyFunction {
    const { holder, key } = this.bottom.layers.place;
    const now = tryGet(getPrototypeOf(holder) ?? holder, key as PropertyKey) as AnyFunction;
    return now !== this.served && getOriginal(now) === this.original ? now : this.served;
  }

  /** Whose fakes a call meets now. */
  stack(): Stack {
    const { bottom, original } = this;
    const stack = (bottom.joined && joinedAt(bottom, original)) || bottom;
    return stack.top(stack.callerIsolate()) ? stack : (stackForEnded(original) ?? stack);
  }

  run(served: AnyFunction, thisArg: unknown, args: unknown[], newTarget: AnyFunction | undefined): unknown {
    if (areFakesBypassed()) return invoke(served, thisArg, args, newTarget);
    const { bottom } = this;
    // Nearly always it stands in one place, for all code, and has a fake there.
    const usual = bottom.joined || bottom.layers.privateCount > 0 ? undefined : bottom.top(undefined);
    const stack = usual ? bottom : this.stack();
    const isolate = usual ? undefined : stack.callerIsolate();
    const below = served === this.served && this.inherits ? this.inheritedNow() : served;
    const real = below === this.original ? below : beneathStack(below, stack);
    const call = new MemberCall(stack, isolate, 'call', real, thisArg, args, newTarget === served ? real : newTarget);
    return call.start(usual ?? stack.top(isolate));
  }

  classWithStatic(key: PropertyKey, receiver: unknown): AnyFunction | undefined {
    const stack = this.stack();
    const isolate = stack.callerIsolate();
    let found: AnyFunction | undefined;
    for (let layer = stack.top(isolate); layer; layer = stack.beneath(layer, isolate)) {
      const { answer, settings } = layer.fake;
      // A fake class that extends the dummy looks beneath itself.
      if (answer === receiver) found = undefined;
      else found ??= settings.conventions.ownerOfStatic(answer, key, this.served);
    }
    return found;
  }
}

class AskFakesWatched extends AskFakes {
  constructor(
    bottom: SourceLayer,
    served: AnyFunction,
    private readonly watch: Watch,
  ) {
    super(bottom, served);
  }

  override run(served: AnyFunction, thisArg: unknown, args: unknown[], newTarget: AnyFunction | undefined): unknown {
    const run = (): unknown => super.run(served, thisArg, args, newTarget);
    // A fake's own call of the member is none by the code under test.
    const top = this.top();
    return !top || areFakesBypassed() || runningCallOf(top.fake)
      ? run()
      : this.watch.record(thisArg, args, !!newTarget, run);
  }

  override classWithStatic(key: PropertyKey, receiver: unknown): AnyFunction | undefined {
    return this.watch.shows(key) && this.top() ? this.watch.face : super.classWithStatic(key, receiver);
  }

  private top(): FakeLayer | undefined {
    const stack = this.stack();
    return stack.top(stack.callerIsolate());
  }
}
