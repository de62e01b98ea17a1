// Connects a dummy to the layers of its property, so that each call goes to the active fakes.

import { areFakesBypassed } from '../../base/bypass.js';
import { SafeWeakMap } from '../../base/collections.js';
import { ASYNC_DISPOSE, DISPOSE } from '../../base/dispose.js';
import { type DummyLink, getDummyLink, getOriginal, linkDummy } from '../../base/original.js';
import { type AnyFunction, getPrototypeOf } from '../../base/primordials.js';
import { tryGet } from '../../base/values.js';
import { type DummyBehavior, getBehavior, invoke, makeDummy, wrapInPlainFunction } from '../calls/dummy.js';
import type { CallRecorder } from '../calls/fake.js';
import { getRunningCall } from '../calls/self-calls.js';
import { getSharedStack, getStackForOldDummies } from './alias-groups.js';
import { type FakeLayer, type SourceLayer, type Stack, ValueLayer } from './layers.js';
import { PropertyCall } from './property-call.js';

/** Returns the dummy for `wrapped`. When `bottom` has no fakes left, the dummy behaves like the original. */
export function getDummy(bottom: SourceLayer, wrapped: AnyFunction): AnyFunction {
  const first = bottom.sharedStack && getSharedStack(bottom, getOriginal(wrapped))?.places[0];
  return first ? getDummyOfLayer(first.source, first.wrapped) : getDummyOfLayer(bottom, wrapped);
}

function getDummyOfLayer(bottom: SourceLayer, wrapped: AnyFunction): AnyFunction {
  bottom.firstDummy ??= { wrapped, dummy: createDummy(bottom, wrapped) };
  if (bottom.firstDummy.wrapped === wrapped) return bottom.firstDummy.dummy;
  bottom.dummies ??= new SafeWeakMap();
  if (!bottom.dummies.has(wrapped)) bottom.dummies.set(wrapped, createDummy(bottom, wrapped));
  return bottom.dummies.get(wrapped) as AnyFunction;
}

function createDummy(bottom: SourceLayer, wrapped: AnyFunction): AnyFunction {
  const { key } = bottom.layers.place;
  const recorder = bottom.layers.frameworkHooks.createRecorder(wrapped);
  const dummy = makeDummy(
    wrapped,
    recorder ? new RecordingBehavior(bottom, wrapped, recorder) : new CallFakesBehavior(bottom, wrapped),
  );
  if (key !== DISPOSE && key !== ASYNC_DISPOSE) return dummy;
  const plain = wrapInPlainFunction(dummy);
  linkDummy(plain, getDummyLink(dummy) as DummyLink);
  return plain;
}

/** Unwraps the dummies that would only try the fakes of `stack` a second time. */
export function unwrapDummiesOfStack(wrapped: AnyFunction, stack: Stack): AnyFunction {
  const behavior = getBehavior(wrapped);
  return behavior instanceof CallFakesBehavior && behavior.stack() === stack
    ? unwrapDummiesOfStack(behavior.wrapped, stack)
    : wrapped;
}

class CallFakesBehavior implements DummyBehavior {
  private readonly original: AnyFunction;
  /** True if the owner inherits the method that this dummy replaces. */
  private readonly inherits: boolean;

  constructor(
    private readonly bottom: SourceLayer,
    readonly wrapped: AnyFunction,
  ) {
    this.original = getOriginal(wrapped);
    this.inherits =
      bottom instanceof ValueLayer && !bottom.descriptor && bottom.layers.place.inherited()?.value === wrapped;
  }

  /** The method on the prototype may have been faked since this dummy was created. */
  private getCurrentInherited(): AnyFunction {
    const { owner, key } = this.bottom.layers.place;
    const now = tryGet(getPrototypeOf(owner) ?? owner, key as PropertyKey) as AnyFunction;
    return now !== this.wrapped && getOriginal(now) === this.original ? now : this.wrapped;
  }

  /** Returns the stack of fakes that a call uses now. */
  stack(): Stack {
    const { bottom, original } = this;
    const stack = (bottom.sharedStack && getSharedStack(bottom, original)) || bottom;
    return stack.top(stack.getCallerIsolate()) ? stack : (getStackForOldDummies(original) ?? stack);
  }

  run(wrapped: AnyFunction, thisArg: unknown, args: unknown[], newTarget: AnyFunction | undefined): unknown {
    if (areFakesBypassed()) return invoke(wrapped, thisArg, args, newTarget);
    const { bottom } = this;
    // Fast path: the dummy is in one place, no isolate is involved, and that place has a fake.
    const topOnFastPath = bottom.sharedStack || bottom.layers.privateCount > 0 ? undefined : bottom.top(undefined);
    const stack = topOnFastPath ? bottom : this.stack();
    const isolate = topOnFastPath ? undefined : stack.getCallerIsolate();
    const currentWrapped = wrapped === this.wrapped && this.inherits ? this.getCurrentInherited() : wrapped;
    const callee = currentWrapped === this.original ? currentWrapped : unwrapDummiesOfStack(currentWrapped, stack);
    const call = new PropertyCall(
      stack,
      isolate,
      'call',
      callee,
      thisArg,
      args,
      newTarget === wrapped ? callee : newTarget,
    );
    return call.start(topOnFastPath ?? stack.top(isolate));
  }

  findStaticOwner(key: PropertyKey, receiver: unknown): AnyFunction | undefined {
    const stack = this.stack();
    const isolate = stack.getCallerIsolate();
    let found: AnyFunction | undefined;
    for (let layer = stack.top(isolate); layer; layer = stack.nextOlder(layer, isolate)) {
      const { answer, settings } = layer.fake;
      // A fake class that extends the dummy must inherit its statics from older fakes, and not from itself.
      if (answer === receiver) found = undefined;
      else found ??= settings.frameworkHooks.findStaticOwner(answer, key, this.wrapped);
    }
    return found;
  }
}

class RecordingBehavior extends CallFakesBehavior {
  constructor(
    bottom: SourceLayer,
    wrapped: AnyFunction,
    private readonly recorder: CallRecorder,
  ) {
    super(bottom, wrapped);
  }

  override run(wrapped: AnyFunction, thisArg: unknown, args: unknown[], newTarget: AnyFunction | undefined): unknown {
    const run = (): unknown => super.run(wrapped, thisArg, args, newTarget);
    // When a fake calls its own original, that is not a call by the code under test.
    const top = this.top();
    return !top || areFakesBypassed() || getRunningCall(top.fake)
      ? run()
      : this.recorder.record(thisArg, args, !!newTarget, run);
  }

  override findStaticOwner(key: PropertyKey, receiver: unknown): AnyFunction | undefined {
    return this.recorder.overrides(key) && this.top() ? this.recorder.mockFacade : super.findStaticOwner(key, receiver);
  }

  private top(): FakeLayer | undefined {
    const stack = this.stack();
    return stack.top(stack.getCallerIsolate());
  }
}
