import { isFunction, tryGet } from '../base/values.js';
import { ownerOf } from '../core/calls/dummy.js';
import { Fake, type Kind, type Settings } from '../core/calls/fake.js';
import { type Installed, type Put, putAnswer, putFake, putOn } from '../core/layers/add-fake.js';
import type { Installation } from '../core/layers/undo-log.js';
import { beginInstallation } from '../core/lifetime/handle.js';
import type { Place, PlaceFinder } from '../core/places/place.js';
import { findRenderFunction } from '../hosts/frameworks/react.js';
import { addNew } from '../modules/aliases.js';
import { placesToReach } from '../modules/copies.js';
import { entriesOf } from '../objects/map-entry.js';
import { findersOf, isEnvironment } from './finders.js';
import { labelOf } from './label.js';
import { valueAt } from './list-properties.js';
import { plainMethod } from './locate.js';
import { missingKey } from './missing-key.js';
import { forComponent } from './react-components.js';

/** Puts a fake on `target[key]`, or throws and changes nothing. `more` places get the same fake. */
export function installOnMember(
  target: object,
  key: PropertyKey,
  answer: unknown,
  settings: Settings,
  more?: Place[],
): Installed {
  const label = labelOf(target, key);
  const installation = beginInstallation();
  return installation.run(() => {
    const plain = settings.copies || more?.length ? undefined : plainMethod(target, key);
    if (plain) return putOn(installation, new Fake(answer, settings, key, label), fakeOn([plain], target, key));
    if (!(key in target) && !isEnvironment(target) && tryGet(target, key) === undefined) throw missingKey(target, key);
    const inner =
      (settings.on ? settings.on === 'call' : isFunction(answer)) && findRenderFunction(valueAt(target, key));
    const given = inner ? forComponent(answer, settings, inner.holder[inner.key]) : { answer, settings };
    const fake = new Fake(given.answer, given.settings, key, label);
    return putOn(
      installation,
      fake,
      inner ? wayOnto(installation, inner.holder, inner.key, fake) : wayOnto(installation, target, key, fake, more),
    );
  });
}

export function installOnEntry(
  map: object,
  key: unknown,
  answer: unknown,
  settings: Settings,
  path: string,
): Installed {
  const fake = new Fake(answer, settings, path, () => path);
  const installation = beginInstallation();
  const put = fakeOn(entriesOf(map as Map<unknown, unknown>).places(key), map, path);
  return installation.run(() => putOn(installation, fake, put));
}

function wayOnto(installation: Installation, target: object, key: PropertyKey, fake: Fake, more: Place[] = []): Put {
  const { on } = fake.settings;
  const owner = ownerOf(target, key);
  const places = (findersOf(installation, owner)[0] as PlaceFinder).places(key);
  if (needsAnswerNow(places[0] as Place, on, target)) return answerOn(target, owner, key);
  if (more.length > 0) addNew(places, more);
  return fakeOn(placesToReach(places, fake), target, key);
}

export function fakeOn(places: Place[], target: object, key: PropertyKey): Put {
  return (installation, fake) => {
    const beneath = putFake(installation, places, fake);
    if (!beneath) throw missingKey(target, key);
    return beneath;
  };
}

/** The places are found anew, since each isolate has an environment of its own. */
function answerOn(target: object, owner: object, key: PropertyKey): Put {
  return (installation, fake) => {
    const finders = findersOf(installation, owner);
    return putAnswer(installation, finders, (finders[0] as PlaceFinder).places(key)[0] as Place, fake, target);
  };
}

/** A place that cannot run an accessor can hold a dummy function, and else only the fake's one answer. */
function needsAnswerNow(place: Place, on: Kind | undefined, target: object): boolean {
  if (place.takesGetter()) return false;
  if (on === 'set' || (on === 'call' && isEnvironment(target))) {
    const what = on === 'set' ? 'catch an assignment' : 'be called';
    throw place.refuse('NO_EFFECT', `${place.fixed} cannot ${what}. Fake the function that uses it.`);
  }
  return on ? on === 'get' : !isFunction((place.read() ?? place.inherited())?.value);
}
