// Which places a fake of a function goes on, so that no caller that is known of misses it.

import { concat } from '../base/collections.js';
import { FakerError } from '../base/errors.js';
import { originalOf } from '../base/original.js';
import { isFunction, readThrough } from '../base/values.js';
import type { Fake } from '../core/calls/fake.js';
import type { Place } from '../core/places/place.js';
import { addNew } from './aliases.js';
import { copiesOf } from './copies.js';
import { missingSetUp } from './refusals.js';

/** `places` hold the member. */
export function placesToReach(places: Place[], fake: Fake): Place[] {
  if (!fake.settings.copies) return places;
  needOpenedModules();
  const first = places[0] as Place;
  const shown = first.read() ?? first.inherited();
  const original = originalOf(shown?.get ? readThrough(first.holder, first.key as PropertyKey) : shown?.value);
  if (!isFunction(original)) return places;
  const all = concat(places);
  addNew(all, copiesOf(original, fake.key as PropertyKey));
  return all;
}

export function needOpenedModules(): void {
  const cure = missingSetUp();
  if (cure) throw new FakerError('NEEDS_REGISTER', `The option copies needs the project's modules opened. ${cure}.`);
}
