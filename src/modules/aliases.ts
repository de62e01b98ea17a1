// A property may be stored in more than one place. Code that reads another place would miss a fake on the target alone.

import { append, filter, forEach, SafeMap, some } from '../base/collections.js';
import { getOriginal } from '../base/original.js';
import { hasOwn, is } from '../base/primordials.js';
import { isFunction, isObject, isPlain, tryGet } from '../base/values.js';
import type { Place } from '../core/places/place.js';
import { PropertyPlace } from '../core/places/property.js';
import { getRealProcess } from '../hosts/runners/jest.js';
import { getPackageName } from '../hosts/runners/packages.js';
import { findVitestNamespaces } from '../hosts/runners/vitest.js';
import { renamesExport } from '../hosts/runtime/node-modules.js';
import { findBindingsWithValue, findCompiledAliases } from './binding.js';
import { createPropertyPlace } from './import-bindings.js';
import { getRegistry } from './instrumented.js';
import { findExportingModule } from './loaded.js';
import { findPropertiesWithValue } from './search.js';

/** Returns `place` and all the other places that store the same property. */
function findAliases(place: Place): Place[] {
  if (!(place instanceof PropertyPlace)) return [place];
  const { owner, key } = place;
  const real = getRealProcess(owner, key);
  if (real) return [place, createPropertyPlace(real, key)];
  // Bindings come first, because the first place decides how a value is faked.
  const places = findCompiledAliases(owner, key);
  append(places, place);
  const current = getOriginal(place.initialValue);
  if (isFunction(current) && getRegistry()) addWrapperExports(places, owner, key, current);
  if (!isPlain(owner)) return places;
  forEach(findVitestNamespaces(owner), (namespace) => {
    if (hasOwn(namespace, key) && is(getOriginal(tryGet(namespace, key)), current))
      append(places, createPropertyPlace(namespace, key));
  });
  if (isFunction(current)) addBarrelSources(places, owner, key, current);
  return places;
}

/** A CommonJS package may also have an ES module entry, which exports its own reference to each function. */
function addWrapperExports(places: Place[], exports: object, key: PropertyKey, wanted: unknown): void {
  const inPackages = findBindingsWithValue(wanted, key, ({ isWrapper }) => isWrapper);
  const file = inPackages.length > 0 ? findExportingModule(exports)?.filename : undefined;
  if (file)
    addMissingPlaces(
      places,
      filter(inPackages, ({ owner }) => getPackageName(owner.url) === getPackageName(file)),
    );
}

/**
 * A CommonJS barrel, such as Rollup writes, copies functions from the modules that it requires.
 * This adds those sources.
 */
function addBarrelSources(places: Place[], barrel: object, key: PropertyKey, wanted: unknown): void {
  const module = findExportingModule(barrel);
  forEach(module?.children ?? [], ({ exports }) => {
    if (!isObject(exports) || exports === wanted || some(places, ({ owner }) => owner === exports)) return;
    forEach(findPropertiesWithValue([exports], wanted, ''), (place) => {
      if (place.read()?.get || !(place.key === key || renamesExport(module?.filename, key, place.key))) return;
      append(places, place);
      addBarrelSources(places, exports, place.key, wanted);
    });
  });
}

export function findAllAliases(places: Place[]): Place[] {
  const all: Place[] = [];
  forEach(places, (place) => addMissingPlaces(all, findAliases(place)));
  return all;
}

/** Appends each place of `more` that is not in `places` yet. */
export function addMissingPlaces(places: Place[], more: Place[]): void {
  if (places.length === 0 && more.length === 1) return void append(places, more[0] as Place);
  const seen = new SafeMap<object, Map<unknown, true>>();
  const isNew = ({ owner, identity }: Place): boolean => {
    const known = seen.get(owner) ?? new SafeMap<unknown, true>();
    seen.set(owner, known);
    return !known.has(identity) && !!known.set(identity, true);
  };
  forEach(places, isNew);
  forEach(more, (place) => isNew(place) && append(places, place));
}
