// Implements `handle.original`: the property as it would be without this fake. Older fakes still apply.

import { getOriginal } from '../../base/original.js';
import { isFunction } from '../../base/values.js';
import { dispatchToOlder } from '../calls/dispatch.js';
import { type DummyBehavior, makeDummy, noStatics } from '../calls/dummy.js';
import { getPendingCalls, getRunningCall } from '../calls/self-calls.js';
import { getSharedStack } from './alias-groups.js';
import { unwrapDummiesOfStack } from './dummies.js';
import { type FakeLayer, notAFunction, type SourceLayer } from './layers.js';
import { PropertyCall } from './property-call.js';
import { decideKind, PropertyRead } from './reading.js';

export function getOriginalForHandle(layer: FakeLayer, handle: object): unknown {
  const { layers, fake, isolate } = layer;
  const current = getRunningCall(fake) ?? getPendingCalls(fake).oldest;
  const receiver = current?.call.thisArg ?? layer.receiver ?? layers.place.owner;
  const propertyRead = new PropertyRead(layers.getTopValue(isolate, layer), isolate, receiver);
  if (layer.kind === 'set') return propertyRead.readOlderThan(layer);
  if (layer.list === 'getters')
    return dispatchToOlder(
      propertyRead.createCall(propertyRead.bottom, () => propertyRead.readOlderThan(layer)),
      layer,
    );

  const { source, value } = propertyRead.findSource(layer);
  const read = decideKind(layer, value);
  if (layer.kind !== 'call') return dispatchToOlder(propertyRead.createCall(source, read), layer);
  // If several calls are pending, we cannot tell which one this read belongs to.
  const knowsReceiver = getRunningCall(fake) || getPendingCalls(fake).size === 1;
  return getOriginalFunction(layer, source, read(), (given) =>
    given !== handle ? given : knowsReceiver ? receiver : layer.owner,
  );
}

/** `receiverFor` replaces the handle with the fake's receiver, so that `handle.original()` gets the right `this`. */
function getOriginalFunction(
  layer: FakeLayer,
  source: SourceLayer,
  value: unknown,
  receiverFor: (given: unknown) => unknown,
): unknown {
  const { fake, isolate } = layer;
  const wrapped = !isFunction(value) && source.nextOlder(layer, isolate)?.makesCallable ? notAFunction : value;
  if (!isFunction(wrapped)) return wrapped;
  const stack = getSharedStack(source, getOriginal(wrapped)) ?? source;
  const real = unwrapDummiesOfStack(wrapped, stack);
  // With no older fake to try and no outcome to remember, return the real function itself.
  if (!getRunningCall(fake) && getPendingCalls(fake).size === 0 && !stack.nextOlder(layer, isolate)) return real;
  const run: DummyBehavior['run'] = (original, thisArg, args, newTarget) =>
    dispatchToOlder(new PropertyCall(stack, isolate, 'call', original, receiverFor(thisArg), args, newTarget), layer);
  return makeDummy(real, { run, findStaticOwner: noStatics });
}
