// Finds the places where a fake on `target[key]` takes effect, or says why there are none.

import { concat } from '../base/collections.js';
import { describe, isLocked } from '../base/descriptor.js';
import { badArgument } from '../base/errors.js';
import { get, hasOwn, ownKeys } from '../base/intrinsics.js';
import { originalOf } from '../base/original.js';
import { enumerableKeys, isFunction, isKey, isObject, isPlain, isRecord, peek } from '../base/values.js';
import type { Place, PlaceFinder } from '../core/places/place.js';
import { Property } from '../core/places/property.js';
import {
  builtinName,
  isBundledNamespace,
  isCompiledModule,
  isModuleNamespaceObject,
  isOrdinary,
  isProxy,
  isStorage,
  moduleCopiedBy,
  moduleExporting,
  renewerFor,
} from '../hosts/index.js';
import { withAllAliases } from '../modules/aliases.js';
import { Binding } from '../modules/binding.js';
import { feeds, placesBehind, WholeExport } from '../modules/holders.js';
import { modulesShownBy, viewedBy } from '../modules/imports.js';
import { registry } from '../modules/opened.js';
import { missingSetUp, whyNotInCompiled, whyNotInNamespace, whyNotInProxy } from '../modules/refusals.js';
import { ProxiedProperty } from '../objects/proxied.js';
import { inStorage } from '../objects/storage.js';

export class Properties implements PlaceFinder {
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
    return isModuleNamespaceObject(this.holder) ? (locate(this.holder, key)[0] as Place) : propertyOf(this.holder, key);
  }

  places(key: PropertyKey): Place[] {
    if (!isKey(key)) throw badArgument('fakeProps()', 'strings or symbols as keys, unless the target is a Map', key);
    return withAllAliases(locate(this.holder, typeof key === 'number' ? `${key}` : key));
  }
}

/** The place of a method of an ordinary object, which is stored nowhere else. For any other member the finders must look further. */
export function plainMethod(target: object, key: PropertyKey): Property | undefined {
  if (typeof target !== 'object' || typeof key === 'number' || !isOrdinary(target)) return undefined;
  const place = new Property(target, key, !!(registry() ?? renewerFor(target)));
  const isMethod =
    isFunction(place.held) || (!hasOwn(target, key) && !isStorage(target) && isFunction(place.inherited()?.value));
  return isMethod && !place.fixed && !place.locked ? place : undefined;
}

/** A browser does not tell a Proxy from any other object, so there each is treated with that care. */
function propertyOf(holder: object, key: PropertyKey): Property {
  return isProxy(holder) !== false ? new ProxiedProperty(holder, key) : new Property(holder, key);
}

function locate(target: object, key: PropertyKey): Place[] {
  if (isModuleNamespaceObject(target)) return behind(target, key, whyNotInNamespace);
  const place = propertyOf(target, key);
  const isModule = isCompiledModule(target);
  const view = viewedBy(target);
  const whole = view && key === 'default' && wholeModuleOf(place);
  if (whole) return whole;
  if (place.locked) {
    if ((isModule || describe(target, 'default')) && place.read()?.get) return behind(target, key, whyNotInCompiled);
    // A bundler makes such getters for the modules that it has joined, and marks them in no way.
    const behindGetter = registry() && isBundledNamespace(target) && placesBehind(target, key, peek(target, key));
    if (behindGetter) return behindGetter;
    throw isBundledNamespace(target) && missingSetUp() ? whyNotInCompiled(place) : place.whyLocked();
  }
  // The getter of a barrel could be replaced, but those who import the module behind it would miss the fake.
  if (isModule && place.read()?.get) return placesBehind(target, key, peek(target, key)) ?? [place];
  if (isStorage(target)) return [inStorage(place)];
  // A new key is not probed: nothing could take the place of the probe if it could not be deleted.
  const isNew = !place.read() && !place.inherited();
  if (place instanceof ProxiedProperty && !isNew && !(place.fixed && !isProxy(target)) && !feeds(place, target, key))
    return behind(target, key, whyNotInProxy);
  if (!hasOwn(target, 'default')) return [place];
  const source = copiedFrom(target, key);
  // A view that an opened module has made follows by itself.
  return source ? (view && place.read() ? [new Property(source, key)] : [new Property(source, key), place]) : [place];
}

/** For the `default` of a compiler's view of CommonJS: that is all that the module exports. */
function wholeModuleOf(place: Property): Place[] | undefined {
  const modules = modulesShownBy(place.holder);
  if (modules.length < 2) return modules[0] && concat([new WholeExport(modules[0])], place.locked ? [] : [place]);
  const reason = 'it is all that a module exports, and several modules export this very value.';
  throw place.refuse('NO_EFFECT', `${reason} Put it behind a function of your own, and fake that.`);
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
  // The second entry of a package of CommonJS has copies of what its default export holds.
  const source = places?.[0] instanceof Binding && places[0].holder.isWrapper && copiedFrom(view, key);
  if (places) return source ? concat(places, [new Property(source, key)]) : places;
  throw whyNot(new Property(view, key));
}

/** The module whose member `key` a compiler's copy holds. */
function copiedFrom(copy: object, key: PropertyKey): object | undefined {
  const module = originalOf(moduleCopiedBy(copy));
  if (!isObject(module) || module === copy) return undefined;
  const source = describe(module, key);
  if (!source || isLocked(source)) return undefined;
  const held = originalOf(describe(copy, key)?.value);
  const isCopied = isFunction(held) ? held === originalOf(source.value) : moduleExporting(module);
  return builtinName(module) || isCopied ? module : undefined;
}
