// Puts a fake on the places of a member, and shows what lies beneath it.

import { SafeMap } from '../base/collections.js';
import { bare } from '../base/intrinsics.js';
import { withQuiet } from '../base/quiet.js';
import { isFunction } from '../base/values.js';
import { dispatchBeneath } from '../calls/dispatch.js';
import { type Behaviour, makeDummy, noStatics } from '../calls/dummy.js';
import type { Fake } from '../calls/fake.js';
import { callsUnderWay } from '../calls/self-calls.js';
import type { Place, PlaceFinder } from '../places/place.js';
import type { Installation } from './installation.js';
import { FakeLayer, notAFunction } from './layers.js';
import { memberAt } from './member.js';
import { MemberCall } from './member-call.js';
import { putValues } from './put-values.js';
import { decideKind, Reading } from './reading.js';

/** Gives the member as it is beneath a fake. A call of it on `handle` goes to the receiver that the fake has. */
export type Beneath = (handle: object) => unknown;

/** Returns nothing if the caller sees no such member, as when only another isolate has it. */
export function putFake(installation: Installation, places: Place[], fake: Fake): Beneath | undefined {
  const { isolate } = installation;
  for (let index = 0; index < places.length; index++) {
    const place = places[index] as Place;
    const member = memberAt(place);
    const shown = member.layers.shown(member.layers.topValue(isolate));
    if (!shown) return undefined;
    if (shown.set && !shown.get && !fake.settings.on) {
      throw place.refuse('NO_EFFECT', "it has only a setter. To fake its assignments, give the option on: 'set'.");
    }
    installation.keep(member, member.addFake(isolate, fake, place.receiver));
  }
  return (handle) => memberBeneath(fake.positions[0] as FakeLayer, handle);
}

/** For a value that cannot run a getter: the fake is asked now, and its answer is put in. */
export function putAnswer(
  installation: Installation,
  finders: PlaceFinder[],
  place: Place,
  fake: Fake,
  target: object,
): Beneath {
  const { layers } = memberAt(place);
  const reading = new Reading(layers, layers.topValue(undefined), undefined, target, false);
  const before = reading.real();
  let declined = false;
  const call = reading.call(reading.bottom, () => {
    declined = true;
    return before;
  });
  const value = withQuiet(false, () => call.start(new FakeLayer(undefined, layers, fake, 'get', undefined)));
  if (!declined) putValues(installation, finders, new SafeMap().set(fake.key, value), bare({}));
  return () => before;
}

/** Older fakes are part of it. */
function memberBeneath(layer: FakeLayer, handle: object): unknown {
  const { layers, fake, isolate } = layer;
  const underWay = callsUnderWay(fake);
  const receiver = underWay[0]?.call.thisArg ?? layer.receiver ?? layers.place.holder;
  const reading = new Reading(layers, layers.topValue(isolate, layer), isolate, receiver, false);
  if (layer.kind === 'set') return reading.beneath(layer);
  if (fake.settings.on === 'get') {
    const read = reading.call(reading.bottom, () => reading.beneath(layer));
    return dispatchBeneath(read, layer);
  }
  let { source: bottom, value } = reading.sourceOf(layer);
  if (!layer.kind) value = decideKind(layer, value);
  if (layer.kind !== 'call') return dispatchBeneath(reading.call(bottom, value), layer);

  let served = value();
  if (!isFunction(served) && layers.fakeBeneath(layer, bottom, isolate)?.makesCallable) served = notAFunction;
  // With nothing to pass through or to note, it is the very function that was there.
  if (!isFunction(served) || (underWay.length === 0 && !layers.fakeBeneath(layer, bottom, isolate))) return served;
  const run: Behaviour['run'] = (original, given, args, newTarget) => {
    const thisArg = given === handle ? (underWay.length === 1 ? receiver : layers.place.holder) : given;
    return dispatchBeneath(new MemberCall(layers, bottom, isolate, 'call', original, thisArg, args, newTarget), layer);
  };
  return makeDummy(served, { run, classWithStatic: noStatics });
}
