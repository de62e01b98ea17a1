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
import { getFinders, isEnvironment } from './finders.js';
import { createLabel } from './label.js';
import { readProperty } from './list-properties.js';
import { findPlainMethod } from './locate.js';
import { missingKeyError } from './missing-key.js';
import { adaptToComponent } from './react-components.js';

/** Installs a fake on `target[key]` and on `extraPlaces`. If that fails, it throws and changes nothing. */
export function installOnProperty(
  target: object,
  key: PropertyKey,
  answer: unknown,
  settings: Settings,
  extraPlaces?: Place[],
): Installed {
  const label = createLabel(target, key);
  const undoLog = beginUndoLog();
  return undoLog.run(() => {
    const plainMethod = settings.copies || extraPlaces?.length ? undefined : findPlainMethod(target, key);
    if (plainMethod)
      return install(undoLog, new Fake(answer, settings, key, label), createFakeInstaller([plainMethod], target, key));
    if (!(key in target) && !isEnvironment(target) && tryGet(target, key) === undefined)
      throw missingKeyError(target, key);
    const inner =
      (settings.on ? settings.on === 'call' : isFunction(answer)) && findRenderFunction(readProperty(target, key));
    const given = inner ? adaptToComponent(answer, settings, inner.owner[inner.key]) : { answer, settings };
    const fake = new Fake(given.answer, given.settings, key, label);
    return install(
      undoLog,
      fake,
      inner
        ? chooseInstaller(undoLog, inner.owner, inner.key, fake)
        : chooseInstaller(undoLog, target, key, fake, extraPlaces),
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
  const undoLog = beginUndoLog();
  const installer = createFakeInstaller(createMapFinder(map as Map<unknown, unknown>).places(key), map, path);
  return undoLog.run(() => install(undoLog, fake, installer));
}

function chooseInstaller(
  undoLog: UndoLog,
  target: object,
  key: PropertyKey,
  fake: Fake,
  extraPlaces: Place[] = [],
): Installer {
  const { on } = fake.settings;
  const realTarget = getRealOwner(target, key);
  const places = (getFinders(undoLog, realTarget)[0] as PlaceFinder).places(key);
  if (needsAnswerNow(places[0] as Place, on, target)) return createValueInstaller(target, realTarget, key);
  if (extraPlaces.length > 0) addMissingPlaces(places, extraPlaces);
  return createFakeInstaller(addCapturedReferences(places, fake), target, key);
}

export function createFakeInstaller(places: Place[], target: object, key: PropertyKey): Installer {
  return (undoLog, fake) => {
    const getOriginalValue = addFake(undoLog, places, fake);
    if (!getOriginalValue) throw missingKeyError(target, key);
    return getOriginalValue;
  };
}

/** The installer looks up the places each time, because each isolate has its own environment. */
function createValueInstaller(target: object, realTarget: object, key: PropertyKey): Installer {
  return (undoLog, fake) => {
    const finders = getFinders(undoLog, realTarget);
    return addAnswerAsValue(undoLog, finders, (finders[0] as PlaceFinder).places(key)[0] as Place, fake, target);
  };
}

/** True if the fake must be called now. A place that cannot hold a getter can store only a dummy or a fixed result. */
function needsAnswerNow(place: Place, on: AccessKind | undefined, target: object): boolean {
  if (place.supportsAccessor()) return false;
  if (on === 'set' || (on === 'call' && isEnvironment(target))) {
    const what = on === 'set' ? 'intercept an assignment' : 'be called';
    throw place.createError('NO_EFFECT', `${place.noAccessorReason} cannot ${what}. Fake the function that uses it.`);
  }
  return on ? on === 'get' : !isFunction((place.read() ?? place.inherited())?.value);
}
