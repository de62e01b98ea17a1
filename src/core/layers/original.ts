// What `handle.original` gives: the member as it is beneath a fake. Older fakes are part of it.

import { getOriginal } from '../../base/original.js';
import { isFunction } from '../../base/values.js';
import { dispatchBeneath } from '../calls/dispatch.js';
import { type Behaviour, makeDummy, noStatics } from '../calls/dummy.js';
import { runningCallOf, waitingCallsOf } from '../calls/self-calls.js';
import { joinedAt } from './alias-groups.js';
import { beneathStack } from './dummies.js';
import { type FakeLayer, notAFunction, type SourceLayer } from './layers.js';
import { MemberCall } from './property-call.js';
import { decideKind, Reading } from './reading.js';

export function memberBeneath(layer: FakeLayer, handle: object): unknown {
  const { layers, fake, isolate } = layer;
  const current = runningCallOf(fake) ?? waitingCallsOf(fake).oldest;
  const receiver = current?.call.thisArg ?? layer.receiver ?? layers.place.holder;
  const reading = new Reading(layers.topValue(isolate, layer), isolate, receiver);
  if (layer.kind === 'set') return reading.beneath(layer);
  if (layer.list === 'getters')
    return dispatchBeneath(
      reading.call(reading.bottom, () => reading.beneath(layer)),
      layer,
    );

  const { source, value } = reading.sourceOf(layer);
  const read = decideKind(layer, value);
  if (layer.kind !== 'call') return dispatchBeneath(reading.call(source, read), layer);
  // Of several calls that wait, nothing tells which one this is for.
  const isSure = runningCallOf(fake) || waitingCallsOf(fake).size === 1;
  return functionBeneath(layer, source, read(), (given) =>
    given !== handle ? given : isSure ? receiver : layer.holder,
  );
}

/** `receiverFor` puts the receiver that the fake has in the place of its handle. */
function functionBeneath(
  layer: FakeLayer,
  source: SourceLayer,
  value: unknown,
  receiverFor: (given: unknown) => unknown,
): unknown {
  const { fake, isolate } = layer;
  const served = !isFunction(value) && source.beneath(layer, isolate)?.makesCallable ? notAFunction : value;
  if (!isFunction(served)) return served;
  const stack = joinedAt(source, getOriginal(served)) ?? source;
  const real = beneathStack(served, stack);
  // With nothing to pass through or to note, it is the very function that was there.
  if (!runningCallOf(fake) && waitingCallsOf(fake).size === 0 && !stack.beneath(layer, isolate)) return real;
  const run: Behaviour['run'] = (original, thisArg, args, newTarget) =>
    dispatchBeneath(new MemberCall(stack, isolate, 'call', original, receiverFor(thisArg), args, newTarget), layer);
  return makeDummy(real, { run, classWithStatic: noStatics });
}
