// Puts a fake on the places of a member, and shows what lies beneath it.

import { functionServedAt } from '../../api/functions.js';
import { append, forEach, map, SafeMap } from '../../base/collections.js';
import { type AnyFunction, bare } from '../../base/intrinsics.js';
import { originalOf } from '../../base/original.js';
import { withQuiet } from '../../base/quiet.js';
import { isFunction } from '../../base/values.js';
import { dispatchBeneath } from '../calls/dispatch.js';
import { type Behaviour, makeDummy, noStatics } from '../calls/dummy.js';
import type { Fake } from '../calls/fake.js';
import { callsUnderWay } from '../calls/self-calls.js';
import type { Place, PlaceFinder } from '../places/place.js';
import { beneathStack } from './dummies.js';
import type { Installation } from './installation.js';
import { join, joinedAt, type Reached } from './joined.js';
import { FakeLayer, notAFunction, type ValueLayer } from './layers.js';
import { type Member, memberAt } from './member.js';
import { MemberCall } from './member-call.js';
import { putValues } from './put-values.js';
import { decideKind, Reading } from './reading.js';
import { PlaceStack } from './stack.js';
import { GETTER } from './uses.js';

/** Gives the member as it is beneath a fake. A call of it on `handle` goes to the receiver that the fake has. */
export type Beneath = (handle: object) => unknown;

/** Returns nothing if the caller sees no such member, as when only another isolate has it. */
export function putFake(installation: Installation, places: Place[], fake: Fake): Beneath | undefined {
  const members = map(places, memberAt);
  if (members.length > 1 || fake.settings.copies) joinPlaces(installation, members, fake);
  for (let index = 0; index < members.length; index++) {
    const member = members[index] as Member;
    const layer = member.addFake(installation.isolate, fake);
    if (!layer) return undefined;
    installation.keep(member, layer);
  }
  return (handle) => memberBeneath(fake.positions[0] as FakeLayer, handle);
}

/** Joins those of the members that hold the same function as the first. */
function joinPlaces(installation: Installation, members: Member[], { settings }: Fake): void {
  if (settings.on === 'get' || settings.on === 'set') return;
  const places: Reached[] = [];
  let original: AnyFunction | undefined;
  forEach(members, (member) => {
    const { layers } = member;
    const stack = new PlaceStack(layers, layers.topValue(installation.isolate));
    const shown = layers.shown(stack.bottom as ValueLayer);
    // No getter is run that another place can speak for.
    const served = shown?.get ? (original ?? functionServedAt(layers.place)) : shown?.value;
    if (!isFunction(served)) return;
    original ??= originalOf(served);
    if (originalOf(served) === original) append(places, { stack, served, update: () => renew(member) });
  });
  if (original) append(installation.undo, join(original, { places, copies: settings.copies }));
}

function renew(member: Member): void {
  if (!member.isFaked) return;
  member.noticeChange();
  member.update();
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
  const value = withQuiet(false, () => call.start(new FakeLayer(undefined, layers, fake, GETTER, undefined)));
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
  if (layer.use === GETTER) {
    const read = reading.call(reading.bottom, () => reading.beneath(layer));
    return dispatchBeneath(read, layer);
  }
  let { source: bottom, value } = reading.sourceOf(layer);
  if (!layer.kind) value = decideKind(layer, value);
  if (layer.kind !== 'call') return dispatchBeneath(reading.call(bottom, value), layer);

  let served = value();
  if (!isFunction(served) && layers.fakeBeneath(layer, bottom, isolate)?.use.makesCallable) served = notAFunction;
  if (!isFunction(served)) return served;
  const stack = joinedAt(bottom, originalOf(served)) ?? new PlaceStack(layers, bottom);
  const real = beneathStack(served, stack);
  // With nothing to pass through or to note, it is the very function that was there.
  if (underWay.length === 0 && !stack.beneath(layer, isolate)) return real;
  const run: Behaviour['run'] = (original, given, args, newTarget) => {
    const thisArg = given === handle ? (underWay.length === 1 ? receiver : layers.place.holder) : given;
    return dispatchBeneath(new MemberCall(stack, isolate, 'call', original, thisArg, args, newTarget), layer);
  };
  return makeDummy(real, { run, classWithStatic: noStatics });
}
