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
import { feeds } from '../objects/probe.js';
import { Binding, bindingsHolding } from './binding.js';
import { isTaggedModule } from './compilers.js';
import { imports, propertyAt } from './import-bindings.js';
import { allExports } from './instrumented.js';
import { requiredModules } from './loaded.js';

/** Leaves out the getters that only pass on what another of the places holds. */
function withoutForwarders(places: Place[]): Place[] {
  const forwards = (place: Place): boolean =>
    some(places, (other) => other !== place && feeds(other, place.holder, place.key as PropertyKey));
  return filter(places, (place) => !place.read()?.get || !forwards(place));
}

/** The properties of `holders` that have `wanted` as their value or serve it, and with `byName` those called `name`. */
export function propertiesHolding(
  holders: unknown[],
  wanted: unknown,
  name: PropertyKey,
  byName = false,
): PropertyPlace[] {
  const seen = new SafeMap<object, true>();
  const places: PropertyPlace[] = [];
  forEach(holders, (given) => {
    const holder = getOriginal(given);
    if (!isSearchable(holder) || seen.has(holder)) return;
    seen.set(holder, true);
    const onlyServes = isTaggedModule(holder);
    forEach(ownKeys(holder), (key) => {
      const descriptor = getDescriptor(holder, key);
      // An instance points at its class through `constructor`, which makes it no holder.
      if (!descriptor || isImmutable(descriptor) || key === 'constructor') return;
      // A getter may do anything, so it is run only where it is likely to serve the value.
      if (descriptor.get && key !== name && !onlyServes) return;
      if (
        (byName && key === name) ||
        is(getOriginal(descriptor.get ? tryGet(holder, key) : descriptor.value), wanted)
      ) {
        append(places, propertyAt(holder, key));
      }
    });
  });
  return places;
}

/** By view and key: where the member was found last time. */
const sources = new SafeWeakMap<object, Map<PropertyKey, Place>>();

/** Where a member is stored that `view`, a namespace or a compiler's copy of a module, only shows. */
export function placesBehind(view: object, key: PropertyKey, value: unknown): Place[] | undefined {
  const wanted = getOriginal(value);
  const found = sourceOfMember(view, key, wanted);
  if (!found) return undefined;
  sources.set(view, (sources.get(view) ?? new SafeMap<PropertyKey, Place>()).set(key, found));
  const copied = found instanceof Binding && isFunction(wanted) && found.copiedVariable;
  return copied && getOriginal(copied.read()?.value) === wanted ? [found, copied] : [found];
}

/** The likely places come first, since the last searches read every export of every module. */
function sourceOfMember(view: object, key: PropertyKey, wanted: unknown): Place | undefined {
  const among = (places: Place[]): Place | undefined =>
    withoutForwarders(filter(places, (place) => feeds(place, view, key)))[0];
  const last = sources.get(view)?.get(key);
  const name = ` ${SafeString(key)} `;
  return (
    (last && !last.read()?.get ? among([last]) : undefined) ??
    among(bindingsHolding(wanted, key, ({ names }) => stringIncludes(names, name))) ??
    among(valuesNamed(concat([getDefaultExport(view)], allExports()), key, wanted)) ??
    among(bindingsHolding(wanted, key)) ??
    // A named import can differ from its builtin, which another tool may have changed unannounced.
    among(propertiesHolding([getDefaultExport(view)], wanted, key, true)) ??
    among(propertiesHolding(listBuiltins(), wanted, key, true)) ??
    among(propertiesHolding(allExports(), wanted, key)) ??
    (key === 'default' ? among(wholeExportsOf(wanted)) : undefined)
  );
}

/** The plain properties called `key` that hold `wanted`. */
function valuesNamed(holders: unknown[], key: PropertyKey, wanted: unknown): Place[] {
  const holds = (holder: unknown): boolean => {
    const found = isSearchable(holder) && hasOwn(holder, key) && getDescriptor(holder, key);
    return !!found && !!found.writable && is(getOriginal(found.value), wanted);
  };
  return map(filter(holders, holds), (holder) => propertyAt(holder as object, key));
}

function isSearchable(holder: unknown): holder is object {
  return isObject(holder) && !isProxy(holder) && !isModuleNamespaceObject(holder);
}

function wholeExportsOf(wanted: unknown): Place[] {
  const modules = filter(requiredModules(), (module) => is(getOriginal(module.exports), wanted));
  return map(modules, (module) => new WholeExport(module));
}

/** Every module variable, export and global that holds this very function. */
export function placesHolding(given: AnyFunction): Place[] {
  const wanted = getOriginal(given);
  const name = wanted.name || 'anonymous';
  const holders = concat<unknown>(listBuiltins(), allExports(), getMockFactoryResults(), globalHolders());
  const places = concat<Place>(
    bindingsHolding(wanted, name),
    propertiesHolding(holders, wanted, name),
    wholeExportsOf(wanted),
  );
  // `fetch.default = fetch` is no way in to the function: its callers have it already.
  return some(places, ({ holder }) => holder !== wanted) ? withoutForwarders(places) : [];
}

/** A function that is all that its module exports. A later `require` gets what is here. */
export class WholeExport extends PropertyPlace {
  constructor(module: object) {
    super(module, 'exports', imports);
  }
}

/** The globals, what they hold (`Math`), and their prototypes. No lazy global is loaded for this. */
export function globalHolders(): unknown[] {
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
