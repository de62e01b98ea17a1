import { isFunction, tryGet } from '../base/values.js';
import { getRealOwner } from '../core/calls/dummy.js';
import { type AccessKind, Fake, type Settings } from '../core/calls/fake.js';
import { addAnswerAsValue, addFake, type Installed, type Installer, install } from '../core/layers/add-fake.js';
import type { UndoLog } from '../core/layers/undo-log.js';
import { beginUndoLog } from '../core/lifetime/handle.js';
import type { Place, PlaceFinder } from '../core/places/place.js';
import { findRenderFunction } from '../hosts/frameworks/react.js';
import { addMissingPlaces } from '../modules/aliases.js';
import { addCapturedReferences } from '../modules/copies.js';
import { createMapFinder } from '../objects/map-entry.js';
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
  const installation = beginUndoLog();
  return installation.run(() => {
    const plain = settings.copies || more?.length ? undefined : plainMethod(target, key);
    if (plain) return install(installation, new Fake(answer, settings, key, label), fakeOn([plain], target, key));
    if (!(key in target) && !isEnvironment(target) && tryGet(target, key) === undefined) throw missingKey(target, key);
    const inner =
      (settings.on ? settings.on === 'call' : isFunction(answer)) && findRenderFunction(valueAt(target, key));
    const given = inner ? forComponent(answer, settings, inner.holder[inner.key]) : { answer, settings };
    const fake = new Fake(given.answer, given.settings, key, label);
    return install(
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
  const installation = beginUndoLog();
  const put = fakeOn(createMapFinder(map as Map<unknown, unknown>).places(key), map, path);
  return installation.run(() => install(installation, fake, put));
}

function wayOnto(installation: UndoLog, target: object, key: PropertyKey, fake: Fake, more: Place[] = []): Installer {
  const { on } = fake.settings;
  const owner = getRealOwner(target, key);
  const places = (findersOf(installation, owner)[0] as PlaceFinder).places(key);
  if (needsAnswerNow(places[0] as Place, on, target)) return answerOn(target, owner, key);
  if (more.length > 0) addMissingPlaces(places, more);
  return fakeOn(addCapturedReferences(places, fake), target, key);
}

export function fakeOn(places: Place[], target: object, key: PropertyKey): Installer {
  return (installation, fake) => {
    const beneath = addFake(installation, places, fake);
    if (!beneath) throw missingKey(target, key);
    return beneath;
  };
}

/** The places are found anew, since each isolate has an environment of its own. */
function answerOn(target: object, owner: object, key: PropertyKey): Installer {
  return (installation, fake) => {
    const finders = findersOf(installation, owner);
    return addAnswerAsValue(installation, finders, (finders[0] as PlaceFinder).places(key)[0] as Place, fake, target);
  };
}

/** A place that cannot run an accessor can hold a dummy function, and else only the fake's one answer. */
function needsAnswerNow(place: Place, on: AccessKind | undefined, target: object): boolean {
  if (place.supportsAccessor()) return false;
  if (on === 'set' || (on === 'call' && isEnvironment(target))) {
    const what = on === 'set' ? 'catch an assignment' : 'be called';
    throw place.createError('NO_EFFECT', `${place.noAccessorReason} cannot ${what}. Fake the function that uses it.`);
  }
  return on ? on === 'get' : !isFunction((place.read() ?? place.inherited())?.value);
}
