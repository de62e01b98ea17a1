// Searches the loaded modules and the globals for the places that hold a value.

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

/** Drops the getters that only forward the value of another place in the list. */
function dropForwardingGetters(places: Place[]): Place[] {
  const forwards = (place: Place): boolean =>
    some(places, (other) => other !== place && isSourceOf(other, place.owner, place.key as PropertyKey));
  return filter(places, (place) => !place.read()?.get || !forwards(place));
}

/** Returns the properties of `owners` whose value is `wanted`. With `byName`, it also returns those called `name`. */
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
      // An instance refers to its class through `constructor`, but that is not a place to fake the class.
      if (!descriptor || isImmutable(descriptor) || key === 'constructor') return;
      // A getter can have side effects, so run it only if it is likely to return the value.
      if (descriptor.get && key !== name && !hasOnlyExportGetters) return;
      if ((byName && key === name) || is(getOriginal(descriptor.get ? tryGet(owner, key) : descriptor.value), wanted)) {
        append(places, createPropertyPlace(owner, key));
      }
    });
  });
  return places;
}

/** Caches where each export of each namespace was found last time. */
const knownSources = new SafeWeakMap<object, Map<PropertyKey, Place>>();

/** Returns where `namespace[key]` is really stored. `namespace` may also be a compiler's copy of a module. */
export function findSourcePlaces(namespace: object, key: PropertyKey, value: unknown): Place[] | undefined {
  const wanted = getOriginal(value);
  const found = searchForSource(namespace, key, wanted);
  if (!found) return undefined;
  knownSources.set(namespace, (knownSources.get(namespace) ?? new SafeMap<PropertyKey, Place>()).set(key, found));
  const copied = found instanceof Binding && isFunction(wanted) && found.defaultSource;
  return copied && getOriginal(copied.read()?.value) === wanted ? [found, copied] : [found];
}

/** Tries the likely places first, since the last searches read every export of every module. */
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
    // A named import can differ from its builtin if another tool has changed the builtin without updating the imports.
    pickSource(findPropertiesWithValue([getDefaultExport(namespace)], wanted, key, true)) ??
    pickSource(findPropertiesWithValue(listBuiltins(), wanted, key, true)) ??
    pickSource(findPropertiesWithValue(listAllExports(), wanted, key)) ??
    (key === 'default' ? pickSource(findWholeExports(wanted)) : undefined)
  );
}

/** Returns the writable data properties called `key` that hold `wanted`. */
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

/** Returns every binding, export and global that holds this function. */
export function findPlacesWithFunction(given: AnyFunction): Place[] {
  const wanted = getOriginal(given);
  const name = wanted.name || 'anonymous';
  const owners = concat<unknown>(listBuiltins(), listAllExports(), getMockFactoryResults(), listGlobalObjects());
  const places = concat<Place>(
    findBindingsWithValue(wanted, name),
    findPropertiesWithValue(owners, wanted, name),
    findWholeExports(wanted),
  );
  // `fetch.default = fetch` does not count, since code that can read it already has the function.
  return some(places, ({ owner }) => owner !== wanted) ? dropForwardingGetters(places) : [];
}

/** The `module.exports` of a module that exports a single function. A later `require` returns the value stored here. */
export class WholeExport extends PropertyPlace {
  constructor(module: object) {
    super(module, 'exports', importSync);
  }
}

/** Returns `globalThis`, its values (such as `Math`) and their prototypes. Lazy globals are not loaded. */
export function listGlobalObjects(): unknown[] {
  const found: unknown[] = [globals, testProcess];
  forEach(ownKeys(globals), (key) => {
    const value = getDescriptor(globals, key)?.value;
    // A page's iframes are among its globals, and touching a cross-origin iframe throws.
    if (!isObject(value) || isProxy(getOriginal(value)) || isWindow(value)) return;
    append(found, value);
    append(found, getDescriptor(value, 'prototype')?.value);
  });
  return found;
}
