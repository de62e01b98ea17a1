// One member may be stored more than once, so that some of its users would miss a fake on the target alone.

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
import { bindingsHolding, compiledAliases } from './binding.js';
import { propertyAt } from './import-bindings.js';
import { registry } from './instrumented.js';
import { moduleExporting } from './loaded.js';
import { propertiesHolding } from './search.js';

/** `place`, with the other places that are the same member. */
function withAliases(place: Place): Place[] {
  if (!(place instanceof PropertyPlace)) return [place];
  const { holder, key } = place;
  const real = getRealProcess(holder, key);
  if (real) return [place, propertyAt(real, key)];
  // The variables come first, since they decide how a value can be faked.
  const places = compiledAliases(holder, key);
  append(places, place);
  const held = getOriginal(place.initialValue);
  if (isFunction(held) && registry()) addInWrapper(places, holder, key, held);
  if (!isPlain(holder)) return places;
  forEach(findVitestNamespaces(holder), (namespace) => {
    if (hasOwn(namespace, key) && is(getOriginal(tryGet(namespace, key)), held))
      append(places, propertyAt(namespace, key));
  });
  if (isFunction(held)) addBehindBarrel(places, holder, key, held);
  return places;
}

/** A package of CommonJS may have an ES module as a second entry, which exports a copy of each function. */
function addInWrapper(places: Place[], exports: object, key: PropertyKey, wanted: unknown): void {
  const inPackages = bindingsHolding(wanted, key, ({ isWrapper }) => isWrapper);
  const file = inPackages.length > 0 ? moduleExporting(exports)?.filename : undefined;
  if (file)
    addNew(
      places,
      filter(inPackages, ({ holder }) => getPackageName(holder.url) === getPackageName(file)),
    );
}

/** A barrel in CommonJS, such as Rollup's, copies a function from a module that it has required. */
function addBehindBarrel(places: Place[], barrel: object, key: PropertyKey, wanted: unknown): void {
  const module = moduleExporting(barrel);
  forEach(module?.children ?? [], ({ exports }) => {
    if (!isObject(exports) || exports === wanted || some(places, ({ holder }) => holder === exports)) return;
    forEach(propertiesHolding([exports], wanted, ''), (place) => {
      if (place.read()?.get || !(place.key === key || renamesExport(module?.filename, key, place.key))) return;
      append(places, place);
      addBehindBarrel(places, exports, place.key, wanted);
    });
  });
}

export function withAllAliases(places: Place[]): Place[] {
  const all: Place[] = [];
  forEach(places, (place) => addNew(all, withAliases(place)));
  return all;
}

/** Appends those of `more` that are not among `places` yet. */
export function addNew(places: Place[], more: Place[]): void {
  if (places.length === 0 && more.length === 1) return void append(places, more[0] as Place);
  const seen = new SafeMap<object, Map<unknown, true>>();
  const isNew = ({ holder, identity }: Place): boolean => {
    const known = seen.get(holder) ?? new SafeMap<unknown, true>();
    seen.set(holder, known);
    return !known.has(identity) && !!known.set(identity, true);
  };
  forEach(places, isNew);
  forEach(more, (place) => isNew(place) && append(places, place));
}
