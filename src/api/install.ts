import { get } from '../base/intrinsics.js';
import { isFunction } from '../base/values.js';
import { ownerOf } from '../calls/dummy.js';
import { Fake, type Kind, type Settings } from '../calls/fake.js';
import { show } from '../hosts/index.js';
import { findersOf, isEnvironment } from '../layers/finders.js';
import { putAnswer, putFake } from '../layers/put-fake.js';
import { placesToReach } from '../layers/reach.js';
import type { Installed } from '../lifetime/faker-handle.js';
import { beginInstallation } from '../lifetime/handle.js';
import type { Place, PlaceFinder } from '../places/place.js';
import { nameOf } from './label.js';
import { missingKey } from './missing-key.js';

/** Puts a fake on `target[key]`, or throws and changes nothing. */
export function installOnMember(target: object, key: PropertyKey, answer: unknown, settings: Settings): Installed {
  const fake = new Fake(answer, settings, key, () => `faker(${nameOf(target)}, ${show(key)})`);
  const installation = beginInstallation();
  const beneath = installation.run(() => {
    if (!(key in target) && !isEnvironment(target) && get(target, key) === undefined) throw missingKey(target, key);
    const finders = findersOf(installation, ownerOf(target, key));
    const places = (finders[0] as PlaceFinder).places(key);
    const first = places[0] as Place;
    if (needsAnswerNow(first, settings.on, target)) return putAnswer(installation, finders, first, fake, target);
    const put = putFake(installation, placesToReach(places, fake, false), fake);
    if (!put) throw missingKey(target, key);
    return put;
  });
  return { installation, fake, beneath };
}

/** A place that cannot run an accessor can hold a dummy function, and else only the fake's one answer. */
function needsAnswerNow(place: Place, on: Kind | undefined, target: object): boolean {
  if (!place.fixed) return false;
  if (on === 'set' || (on === 'call' && isEnvironment(target))) {
    const what = on === 'set' ? 'catch an assignment' : 'be called';
    throw place.refuse('NO_EFFECT', `${place.fixed} cannot ${what}. Fake the function that uses it.`);
  }
  return on ? on === 'get' : !isFunction((place.read() ?? place.inherited())?.value);
}
