// Which places a fake of a function goes on, so that no caller that is known of misses it.

import { functionServedAt } from '../api/functions.js';
import { concat, forEach } from '../base/collections.js';
import { FakerError } from '../base/errors.js';
import { originalOf } from '../base/original.js';
import { isFunction } from '../base/values.js';
import type { Fake } from '../core/calls/fake.js';
import { isFaked } from '../core/layers/member.js';
import type { Place } from '../core/places/place.js';
import { addNew } from './aliases.js';
import { copiesOf } from './copies.js';
import { registry } from './opened.js';
import { missingSetUp } from './refusals.js';
import { refuseStaleImports } from './stale-imports.js';

/** `places` hold the member. `byIdentity` says that they were found from the function alone. */
export function placesToReach(places: Place[], fake: Fake, byIdentity: boolean): Place[] {
  const cure = fake.settings.copies && missingSetUp();
  if (cure) throw new FakerError('NEEDS_REGISTER', `The option copies needs the project's modules opened. ${cure}.`);
  // The fake that is there has been checked, and what was imported since has its dummy.
  if (registry())
    forEach(places, (place) => isFaked(place) || refuseStaleImports(place, byIdentity, fake.settings.copies));
  return fake.settings.copies ? withCopies(places, fake) : places;
}

function withCopies(places: Place[], fake: Fake): Place[] {
  const first = places[0] as Place;
  const shown = first.read() ?? first.inherited();
  const original = originalOf(shown?.get ? functionServedAt(first) : shown?.value);
  if (!isFunction(original)) return places;
  const all = concat(places);
  addNew(all, copiesOf(original, fake.key as PropertyKey));
  return all;
}
