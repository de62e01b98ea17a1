// Searches for the places that really hold a value, among all that the process has loaded.

import { append, concat, filter, forEach, SafeMap, some } from '../base/collections.js';
import { describe, isLocked, sameDescriptor } from '../base/descriptor.js';
import { type AnyFunction, get, globals, is, ownKeys } from '../base/intrinsics.js';
import { originalOf } from '../base/original.js';
import { isFunction, isObject, peek } from '../base/values.js';
import type { Place } from '../core/places/place.js';
import { Property } from '../core/places/property.js';
import {
  builtinHolders,
  defaultOf,
  isModuleNamespaceObject,
  isProxy,
  isTaggedModule,
  isWindow,
  requiredModules,
  testProcess,
} from '../hosts/index.js';
import { Binding, bindingsHolding } from './binding.js';
import { allExports } from './opened.js';

/** Text, since some proxies bind or wrap the functions that they serve. */
const PROBE = 'fakethrough probe';

/** Puts `value` in `place` for a moment, and returns what `look` sees, or nothing if either fails. */
export function probe(place: Place, value: unknown, look: () => unknown): unknown {
  const before = place.read();
  try {
    place.write(place.descriptorFor(value));
    return look();
  } catch {
    return undefined;
  } finally {
    if (!sameDescriptor(place.read(), before)) place.write(before);
  }
}

/** Whether `target[key]` follows `place`. Only trying it tells: getters and proxies are opaque. */
export function feeds(place: Place, target: object, key: PropertyKey): boolean {
  // A Proxy may keep the first value that it serves, which must not be the probe.
  if (isProxy(target) !== false && place.holder !== target) peek(target, key);
  return probe(place, PROBE, () => get(target, key)) === PROBE;
}

/** Leaves out the getters that only pass on what another of the places holds. */
function withoutForwarders(places: Place[]): Place[] {
  const forwards = (place: Place): boolean =>
    some(places, (other) => other !== place && feeds(other, place.holder, place.key as PropertyKey));
  return filter(places, (place) => !place.read()?.get || !forwards(place));
}

/** The properties of `holders` that have `wanted` as their value or serve it, and with `byName` those called `name`. */
export function propertiesHolding(holders: unknown[], wanted: unknown, name: PropertyKey, byName = false): Property[] {
  const seen = new SafeMap<object, true>();
  const places: Property[] = [];
  forEach(holders, (given) => {
    const holder = originalOf(given);
    if (!isObject(holder) || seen.has(holder) || isProxy(holder) || isModuleNamespaceObject(holder)) return;
    seen.set(holder, true);
    const onlyServes = isTaggedModule(holder);
    forEach(ownKeys(holder), (key) => {
      const descriptor = describe(holder, key);
      // An instance points at its class through `constructor`, which makes it no holder.
      if (!descriptor || isLocked(descriptor) || key === 'constructor') return;
      // A getter may do anything, so it is run only where it is likely to serve the value.
      if (descriptor.get && key !== name && !onlyServes) return;
      if ((byName && key === name) || is(originalOf(descriptor.get ? peek(holder, key) : descriptor.value), wanted)) {
        append(places, new Property(holder, key));
      }
    });
  });
  return places;
}

/** Where a member is stored that `view`, a namespace or a compiler's copy of a module, only shows. */
export function placesBehind(view: object, key: PropertyKey, value: unknown): Place[] | undefined {
  const wanted = originalOf(value);
  const source = (places: Place[]): Place | undefined =>
    withoutForwarders(filter(places, (place) => feeds(place, view, key)))[0];

  // A named import can differ from its builtin, which another tool may have changed unannounced.
  const found =
    source(bindingsHolding(wanted, key)) ??
    source(propertiesHolding([defaultOf(view)], wanted, key, true)) ??
    source(propertiesHolding(builtinHolders(), wanted, key, true)) ??
    source(propertiesHolding(allExports(), wanted, key));
  const twin = found instanceof Binding && found.twin;
  if (found && twin && isFunction(wanted) && originalOf(twin.read()?.value) === wanted) return [found, twin];
  return found && [found];
}

/** Every module variable, export and global that holds this very function. */
export function placesHolding(given: AnyFunction): Place[] {
  const wanted = originalOf(given);
  const name = wanted.name || 'anonymous';
  const places: Place[] = bindingsHolding(wanted, name);
  const holders = concat<unknown>(builtinHolders(), allExports(), globalHolders());
  forEach(propertiesHolding(holders, wanted, name), (place) => append(places, place));
  forEach(requiredModules(), (module) => {
    if (originalOf(module.exports) === wanted) append(places, new WholeExport(module));
  });
  // `fetch.default = fetch` is no way in to the function: its callers have it already.
  return some(places, ({ holder }) => holder !== wanted) ? withoutForwarders(places) : [];
}

/** A function that is all that its module exports. A later `require` gets what is here. */
export class WholeExport extends Property {
  constructor(module: object) {
    super(module, 'exports');
  }
}

/** The globals, what they hold (`Math`), and their prototypes. No lazy global is loaded for this. */
export function globalHolders(): unknown[] {
  const found: unknown[] = [globals, testProcess];
  forEach(ownKeys(globals), (key) => {
    const value = describe(globals, key)?.value;
    // The frames of a page are among its globals, and one of another origin throws when it is touched.
    if (!isObject(value) || isProxy(originalOf(value)) || isWindow(value)) return;
    append(found, value);
    append(found, describe(value, 'prototype')?.value);
  });
  return found;
}
