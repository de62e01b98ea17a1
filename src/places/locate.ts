// Finds the places where a fake on `target[key]` takes effect, or says why there are none.

import { undisguised } from '../disguise.js';
import { describe, get, getPrototypeOf, isModuleNamespaceObject, isProxy, ownKeys, tagOf } from '../intrinsics.js';
import { isFunction, isObject, isPlain, isRecord } from '../values.js';
import { registry } from './binding.js';
import { builtinName } from './builtins.js';
import { defaultOf, feeds, placesBehind } from './holders.js';
import type { Place, Store } from './place.js';
import { Property } from './property.js';

export const REGISTER_HINT = 'Start Node with --import fakethrough/register';

export function propertiesOf(target: object): Store {
  const namespace = isModuleNamespaceObject(target);
  return {
    holder: target,
    get ordered() {
      return isRecord(target) && isPlain(target) && !namespace && !isProxy(target) && !builtinName(target);
    },
    keys: () => (namespace ? Object.keys(target) : ownKeys(target)),
    place: (key) => (namespace ? (locate(target, key as string)[0] as Place) : new Property(target, key as string)),
    places: (key) => locate(target, typeof key === 'number' ? `${key}` : (key as string)),
  };
}

function locate(target: object, key: PropertyKey): Place[] {
  if (isModuleNamespaceObject(target)) return behind(target, key, whyNotInNamespace);
  const place = new Property(target, key);
  if (place.locked) {
    const isModule = describe(target, '__esModule') || describe(target, 'default');
    if (isModule && place.read()?.get) return behind(target, key, whyNotInCompiled);
    throw place.whyLocked();
  }
  if (tagOf(target) === '[object Storage]') return [inStorage(place)];
  if (isProxy(target) && !feeds(place, target, key)) return behind(target, key, whyNotInProxy);
  const source = copiedFrom(target, key);
  return source ? [new Property(source, key), place] : [place];
}

function behind(view: object, key: PropertyKey, whyNot: (place: Place) => Error): Place[] {
  // Describing an export that is not initialised throws, so the place for messages has another holder.
  const named = new Property({}, key);
  if (isModuleNamespaceObject(view) && !(key in view)) {
    throw named.refuse('LOCKED', 'a module cannot be given new exports. Name one that it has.');
  }
  let value: unknown;
  try {
    value = get(view, key);
  } catch (error) {
    throw named.refuse('NO_EFFECT', 'reading it throws. If its module is still starting, fake it later.', error);
  }
  const places = placesBehind(view, key, value);
  if (places) return places;
  throw whyNot(new Property(view, key));
}

/** Babel and swc turn `import * as os` into a plain copy, with the module itself as its `default`. */
function copiedFrom(copy: object, key: PropertyKey): object | undefined {
  const module = undisguised(defaultOf(copy));
  if (!isObject(module) || module === copy || describe(copy, '__esModule')) return undefined;
  const source = describe(module, key);
  if (!source || !(source.configurable || source.writable)) return undefined;
  const held = undisguised(describe(copy, key)?.value);
  return builtinName(module) || (isFunction(held) && held === undisguised(source.value)) ? module : undefined;
}

/** A `Storage` saves whatever is defined on it as an item, so its methods are faked where they live. */
function inStorage(item: Property): Place {
  item.fixed = 'an item of a Storage';
  if (!item.inherited()) return item;
  const method = new Property(getPrototypeOf(item.holder) as object, item.key);
  method.receiver = item.holder;
  return method;
}

function whyNotInNamespace(place: Place): Error {
  const module = defaultOf(place.holder);
  const copied = isObject(module) && describe(module, place.key as string);
  if (copied && builtinName(module)) {
    const reason =
      copied.configurable || copied.writable
        ? 'this runtime never renews the named imports of a builtin. Fake it on the default import, and call it from there.'
        : undefined;
    return reason ? place.refuse('NO_EFFECT', reason) : new Property(module, place.key as string).whyLocked();
  }
  const commonJs =
    'If the module is CommonJS or JSON, its named imports are copies that never change: fake the default import, and call it from there.';
  const hook = registry();
  if (!hook) {
    const reason = `the exports of an ES module are locked. ${REGISTER_HINT}.`;
    return place.refuse('NEEDS_REGISTER', copied ? `${reason} ${commonJs}` : reason);
  }
  return copied ? place.refuse('NO_EFFECT', `the import does not follow its module. ${commonJs}`) : whyUnreached(place);
}

function whyNotInCompiled(place: Place): Error {
  if (registry()) return whyUnreached(place);
  const reason = 'a compiler has locked it behind a getter, and no loaded module holds it openly.';
  return place.refuse('NEEDS_REGISTER', `${reason} ${REGISTER_HINT}.`);
}

function whyUnreached(place: Place): Error {
  const skipped = registry()?.skipped() ?? [];
  const reason =
    'fakethrough/register did not open its module. Either the module has not finished loading, or it was loaded ' +
    'first: --import fakethrough/register goes after a compiler such as tsx, and before any other flag that loads code.';
  const unread = skipped.length
    ? `\nOr it is among the sources that could not be read:\n  ${skipped.slice(-5).join('\n  ')}`
    : '';
  return place.refuse('UNREADABLE_MODULE', reason + unread);
}

function whyNotInProxy(place: Place): Error {
  const reason = 'the target is a Proxy that ignores what is put on it.';
  return place.refuse('NO_EFFECT', `${reason} Fake the object that it wraps, or replace the Proxy where it is held.`);
}
