// Searches for the places that really hold a value, among all that the process has loaded.

import { append, concat, filter, forEach, map, SafeMap, SafeWeakMap, some } from '../base/collections.js';
import { getDescriptor, isImmutable } from '../base/descriptor.js';
import { getOriginal } from '../base/original.js';
import { type AnyFunction, globals, hasOwn, is, ownKeys, SafeString, stringIncludes } from '../base/primordials.js';
import { getDefaultExport, isFunction, isObject, tryGet } from '../base/values.js';
import type { Place } from '../core/places/place.js';
import { PropertyPlace } from '../core/places/property.js';
import { isWindow } from '../hosts/frameworks/dom.js';
import { getMockFactoryResults } from '../hosts/runners/vitest.js';
import { isModuleNamespaceObject, isProxy, listBuiltins } from '../hosts/runtime/current-host.js';
import { testProcess } from '../hosts/runtime/native.js';
import { isSourceOf } from '../objects/probe.js';
import { Binding, findBindingsWithValue } from './binding.js';
import { isTaggedModule } from './compilers.js';
import { createPropertyPlace, importSync } from './import-bindings.js';
import { listAllExports } from './instrumented.js';
import { listRequiredModules } from './loaded.js';

/** Leaves out the getters that only pass on what another of the places holds. */
function dropForwardingGetters(places: Place[]): Place[] {
  const forwards = (place: Place): boolean =>
    some(places, (other) => other !== place && isSourceOf(other, place.owner, place.key as PropertyKey));
  return filter(places, (place) => !place.read()?.get || !forwards(place));
}

/** The properties of `holders` that have `wanted` as their value or serve it, and with `byName` those called `name`. */
export function findPropertiesWithValue(
  owners: unknown[],
  wanted: unknown,
  name: PropertyKey,
  byName = false,
): PropertyPlace[] {
  const seen = new SafeMap<object, true>();
  const places: PropertyPlace[] = [];
  forEach(owners, (given) => {
    const owner = getOriginal(given);
    if (!isSearchable(owner) || seen.has(owner)) return;
    seen.set(owner, true);
    const hasOnlyExportGetters = isTaggedModule(owner);
    forEach(ownKeys(owner), (key) => {
      const descriptor = getDescriptor(owner, key);
      // An instance points at its class through `constructor`, which makes it no holder.
      if (!descriptor || isImmutable(descriptor) || key === 'constructor') return;
      // A getter may do anything, so it is run only where it is likely to serve the value.
      if (descriptor.get && key !== name && !hasOnlyExportGetters) return;
      if ((byName && key === name) || is(getOriginal(descriptor.get ? tryGet(owner, key) : descriptor.value), wanted)) {
        append(places, createPropertyPlace(owner, key));
      }
    });
  });
  return places;
}

/** By view and key: where the member was found last time. */
const knownSources = new SafeWeakMap<object, Map<PropertyKey, Place>>();

/** Where a member is stored that `view`, a namespace or a compiler's copy of a module, only shows. */
export function findSourcePlaces(namespace: object, key: PropertyKey, value: unknown): Place[] | undefined {
  const wanted = getOriginal(value);
  const found = searchForSource(namespace, key, wanted);
  if (!found) return undefined;
  knownSources.set(namespace, (knownSources.get(namespace) ?? new SafeMap<PropertyKey, Place>()).set(key, found));
  const copied = found instanceof Binding && isFunction(wanted) && found.defaultSource;
  return copied && getOriginal(copied.read()?.value) === wanted ? [found, copied] : [found];
}

/** The likely places come first, since the last searches read every export of every module. */
function searchForSource(namespace: object, key: PropertyKey, wanted: unknown): Place | undefined {
  const pickSource = (places: Place[]): Place | undefined =>
    dropForwardingGetters(filter(places, (place) => isSourceOf(place, namespace, key)))[0];
  const last = knownSources.get(namespace)?.get(key);
  const name = ` ${SafeString(key)} `;
  return (
    (last && !last.read()?.get ? pickSource([last]) : undefined) ??
    pickSource(findBindingsWithValue(wanted, key, ({ names }) => stringIncludes(names, name))) ??
    pickSource(findPropertiesNamed(concat([getDefaultExport(namespace)], listAllExports()), key, wanted)) ??
    pickSource(findBindingsWithValue(wanted, key)) ??
    // A named import can differ from its builtin, which another tool may have changed unannounced.
    pickSource(findPropertiesWithValue([getDefaultExport(namespace)], wanted, key, true)) ??
    pickSource(findPropertiesWithValue(listBuiltins(), wanted, key, true)) ??
    pickSource(findPropertiesWithValue(listAllExports(), wanted, key)) ??
    (key === 'default' ? pickSource(findWholeExports(wanted)) : undefined)
  );
}

/** The plain properties called `key` that hold `wanted`. */
function findPropertiesNamed(owners: unknown[], key: PropertyKey, wanted: unknown): Place[] {
  const holds = (owner: unknown): boolean => {
    const found = isSearchable(owner) && hasOwn(owner, key) && getDescriptor(owner, key);
    return !!found && !!found.writable && is(getOriginal(found.value), wanted);
  };
  return map(filter(owners, holds), (owner) => createPropertyPlace(owner as object, key));
}

function isSearchable(owner: unknown): owner is object {
  return isObject(owner) && !isProxy(owner) && !isModuleNamespaceObject(owner);
}

function findWholeExports(wanted: unknown): Place[] {
  const modules = filter(listRequiredModules(), (module) => is(getOriginal(module.exports), wanted));
  return map(modules, (module) => new WholeExport(module));
}

/** Every module variable, export and global that holds this very function. */
export function findPlacesWithFunction(given: AnyFunction): Place[] {
  const wanted = getOriginal(given);
  const name = wanted.name || 'anonymous';
  const owners = concat<unknown>(listBuiltins(), listAllExports(), getMockFactoryResults(), listGlobalObjects());
  const places = concat<Place>(
    findBindingsWithValue(wanted, name),
    findPropertiesWithValue(owners, wanted, name),
    findWholeExports(wanted),
  );
  // `fetch.default = fetch` is no way in to the function: its callers have it already.
  return some(places, ({ owner }) => owner !== wanted) ? dropForwardingGetters(places) : [];
}

/** A function that is all that its module exports. A later `require` gets what is here. */
export class WholeExport extends PropertyPlace {
  constructor(module: object) {
    super(module, 'exports', importSync);
  }
}

/** The globals, what they hold (`Math`), and their prototypes. No lazy global is loaded for this. */
export function listGlobalObjects(): unknown[] {
  const found: unknown[] = [globals, testProcess];
  forEach(ownKeys(globals), (key) => {
    const value = getDescriptor(globals, key)?.value;
    // The frames of a page are among its globals, and one of another origin throws when it is touched.
    if (!isObject(value) || isProxy(getOriginal(value)) || isWindow(value)) return;
    append(found, value);
    append(found, getDescriptor(value, 'prototype')?.value);
  });
  return found;
}
