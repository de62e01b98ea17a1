// Finds the places where a fake on `target[key]` takes effect, or says why there are none.

import { undisguised } from '../base/disguise.js';
import {
  get,
  getPrototypeOf,
  isModuleNamespaceObject,
  isProxy,
  ownKeys,
  tagOf,
  toStringTag,
} from '../base/intrinsics.js';
import { describe, isLocked } from '../base/state.js';
import { enumerableKeys, isFunction, isObject, isPlain, isRecord } from '../base/values.js';
import { registry } from './binding.js';
import { builtinName } from './builtins.js';
import { feeds, placesBehind } from './holders.js';
import { defaultOf, peek } from './loaded.js';
import type { Place, Store } from './place.js';
import { Property } from './property.js';

export const REGISTER_HINT = 'Start Node with --import fakethrough/register';

export class Properties implements Store {
  constructor(readonly holder: object) {}

  isOrdered(): boolean {
    const { holder } = this;
    const isExotic = isModuleNamespaceObject(holder) || isProxy(holder) || builtinName(holder);
    return !isExotic && isRecord(holder) && isPlain(holder);
  }

  keys(): PropertyKey[] {
    return isModuleNamespaceObject(this.holder) ? enumerableKeys(this.holder) : ownKeys(this.holder);
  }

  place(key: PropertyKey): Place {
    return isModuleNamespaceObject(this.holder) ? (this.places(key)[0] as Place) : new Property(this.holder, key);
  }

  places(key: PropertyKey): Place[] {
    return locate(this.holder, typeof key === 'number' ? `${key}` : key);
  }
}

function locate(target: object, key: PropertyKey): Place[] {
  if (isModuleNamespaceObject(target)) return behind(target, key, whyNotInNamespace);
  const place = new Property(target, key);
  const isModule = describe(target, '__esModule') || describe(target, toStringTag)?.value === 'Module';
  if (place.locked) {
    if ((isModule || describe(target, 'default')) && place.read()?.get) return behind(target, key, whyNotInCompiled);
    throw place.whyLocked();
  }
  // The getter of a barrel could be replaced, but those who import the module behind it would miss the fake.
  if (isModule && place.read()?.get) return placesBehind(target, key, peek(target, key)) ?? [place];
  if (tagOf(target) === '[object Storage]') return [inStorage(place)];
  if (place.isProxy && !feeds(place, target, key)) return behind(target, key, whyNotInProxy);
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
  if (!source || isLocked(source)) return undefined;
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
    if (isLocked(copied)) return new Property(module, place.key as string).whyLocked();
    const reason = 'this runtime never renews the named imports of a builtin.';
    return place.refuse('NO_EFFECT', `${reason} Fake it on the default import, and call it from there.`);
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
  const causes = [
    'It has not finished loading. Fake it later.',
    'It was loaded before the hook. Put --import fakethrough/register ahead of the flags that load your code.',
    'On Node 20, require() led to it. Use import; in Mocha, name the test file .mjs.',
  ];
  for (const line of registry()?.skipped().slice(-5) ?? []) {
    causes.push(`It could not be read: ${line}. If it needs a compiler such as tsx, put that flag first.`);
  }
  const reason = `fakethrough/register did not open its module. One of these holds:\n- ${causes.join('\n- ')}`;
  return place.refuse('UNREADABLE_MODULE', reason);
}

function whyNotInProxy(place: Place): Error {
  const reason = 'the target is a Proxy that ignores what is put on it.';
  return place.refuse('NO_EFFECT', `${reason} Fake the object that it wraps, or replace the Proxy where it is held.`);
}
