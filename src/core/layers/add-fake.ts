// Puts a fake on the places of a member, and shows what lies beneath it.

import { withBypassSetTo } from '../../base/bypass.js';
import { append, forEach, map, SafeMap } from '../../base/collections.js';
import { getOriginal } from '../../base/original.js';
import { type AnyFunction, withNullPrototype } from '../../base/primordials.js';
import { isFunction, readWithoutReplacing } from '../../base/values.js';
import type { Fake } from '../calls/fake.js';
import type { Place, PlaceFinder } from '../places/place.js';
import { putValues } from './add-values.js';
import { join, type Reached } from './alias-groups.js';
import { type Member, memberAt } from './faked-property.js';
import { FakeLayer } from './layers.js';
import { memberBeneath } from './original.js';
import { Reading } from './reading.js';
import type { Installation } from './undo-log.js';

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
    const source = layers.topValue(installation.isolate);
    const shown = layers.shown(source);
    // No getter is run that another place can speak for.
    const served = shown?.get
      ? (original ?? readWithoutReplacing(layers.place.holder, layers.place.key as PropertyKey))
      : shown?.value;
    if (!isFunction(served)) return;
    original ??= getOriginal(served);
    if (getOriginal(served) === original) append(places, { source, served, update: () => renew(member) });
  });
  if (original) append(installation.undo, join(original, places, settings.copies));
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
  const reading = new Reading(layers.topValue(undefined), undefined, target);
  const before = reading.real();
  let declined = false;
  const call = reading.call(reading.bottom, () => {
    declined = true;
    return before;
  });
  const value = withBypassSetTo(false, () => call.start(new FakeLayer(undefined, layers, fake, 'get', undefined)));
  if (!declined) putValues(installation, finders, new SafeMap().set(fake.key, value), withNullPrototype({}));
  return () => before;
}

/** Puts a fake on the places that were found for a member. */
export type Put = (installation: Installation, fake: Fake) => Beneath;

/** A fake that is in place, and has no handle yet. */
export interface Installed {
  readonly installation: Installation;
  readonly fake: Fake;
  readonly beneath: Beneath;
  readonly put: Put;
}

export function putOn(installation: Installation, fake: Fake, put: Put): Installed {
  return { installation, fake, put, beneath: put(installation, fake) };
}
