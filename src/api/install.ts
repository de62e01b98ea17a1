import { get } from '../base/intrinsics.js';
import { isFunction } from '../base/values.js';
import { ownerOf } from '../core/calls/dummy.js';
import { Fake, type Kind, type Settings } from '../core/calls/fake.js';
import type { Installation } from '../core/layers/installation.js';
import { putAnswer, putFake } from '../core/layers/put-fake.js';
import { beginInstallation } from '../core/lifetime/handle.js';
import type { Place, PlaceFinder } from '../core/places/place.js';
import type { Installed, Put } from '../handles/faker-handle.js';
import { functionOfComponent } from '../hosts/index.js';
import { placesToReach } from '../modules/reach.js';
import { standForComponent } from './components.js';
import { findersOf, isEnvironment } from './finders.js';
import { valueAt } from './functions.js';
import { labelOf } from './label.js';
import { plainMethod } from './locate.js';
import { missingKey } from './missing-key.js';

/** Puts a fake on `target[key]`, or throws and changes nothing. */
export function installOnMember(target: object, key: PropertyKey, answer: unknown, settings: Settings): Installed {
  const fake = new Fake(answer, settings, key, labelOf(target, key));
  const installation = beginInstallation();
  return installation.run(() => {
    const plain = settings.copies ? undefined : plainMethod(target, key);
    const put = plain ? fakeOn([plain], target, key) : wayOnto(installation, target, key, fake);
    return { installation, fake, put, beneath: put(installation, fake) };
  });
}

function wayOnto(installation: Installation, target: object, key: PropertyKey, fake: Fake): Put {
  if (!(key in target) && !isEnvironment(target) && get(target, key) === undefined) throw missingKey(target, key);
  const { on } = fake.settings;
  const component = (on ? on === 'call' : isFunction(fake.answer)) && functionOfComponent(valueAt(target, key));
  if (component) {
    standForComponent(fake, component.holder[component.key]);
    return wayOnto(installation, component.holder, component.key, fake);
  }
  const owner = ownerOf(target, key);
  const places = (findersOf(installation, owner)[0] as PlaceFinder).places(key);
  if (needsAnswerNow(places[0] as Place, on, target)) return answerOn(target, owner, key);
  return fakeOn(placesToReach(places, fake, false), target, key);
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
  if (!place.fixed) return false;
  if (on === 'set' || (on === 'call' && isEnvironment(target))) {
    const what = on === 'set' ? 'catch an assignment' : 'be called';
    throw place.refuse('NO_EFFECT', `${place.fixed} cannot ${what}. Fake the function that uses it.`);
  }
  return on ? on === 'get' : !isFunction((place.read() ?? place.inherited())?.value);
}
