// Searches for the places that really hold a value, among all that the process has loaded.

import { describe, isLocked, sameState } from '../base/descriptor.js';
import {
  type AnyFunction,
  append,
  each,
  filter,
  get,
  is,
  isModuleNamespaceObject,
  isProxy,
  ownKeys,
  SafeMap,
  some,
} from '../base/intrinsics.js';
import { isFunction, isObject } from '../base/values.js';
import { undisguised } from '../calls/dummy.js';
import { builtinHolders } from '../hosts/node-modules.js';
import { Binding, bindingsHolding } from './binding.js';
import { defaultOf, globalHolders, isTaggedModule, loadedExports, peek } from './loaded.js';
import type { Place } from './place.js';
import { Property } from './property.js';

/** Text, since some proxies bind or wrap the functions that they serve. */
const PROBE = 'fakethrough probe';

/** Puts `value` in `place` for a moment, and returns what `look` sees, or nothing if either fails. */
export function probe(place: Place, value: unknown, look: () => unknown): unknown {
  const before = place.read();
  try {
    place.write(place.stateOf(value));
    return look();
  } catch {
    return undefined;
  } finally {
    if (!sameState(place.read(), before)) place.write(before);
  }
}

/** Whether `target[key]` follows `place`. Only trying it tells: getters and proxies are opaque. */
export function feeds(place: Place, target: object, key: PropertyKey): boolean {
  // A Proxy may keep the first value that it serves, which must not be the probe.
  if (isProxy(target) && place.holder !== target) peek(target, key);
  return probe(place, PROBE, () => get(target, key)) === PROBE;
}

/** Leaves out the getters that only pass on what another of the places holds. */
function withoutForwarders(places: Place[]): Place[] {
  const forwards = (place: Place): boolean =>
    some(places, (other) => other !== place && feeds(other, place.holder, place.key as PropertyKey));
  return filter(places, (place) => !place.read()?.get || !forwards(place));
}

/** The properties of `holders` that have `wanted` as their value or serve it, and with `byName` those called `name`. */
function propertiesHolding(holders: unknown[], wanted: unknown, name: PropertyKey, byName = false): Property[] {
  const seen = new SafeMap<object, true>();
  const places: Property[] = [];
  for (const given of each(holders)) {
    const holder = undisguised(given);
    if (!isObject(holder) || seen.has(holder) || isProxy(holder) || isModuleNamespaceObject(holder)) continue;
    seen.set(holder, true);
    const onlyServes = isTaggedModule(holder);
    for (const key of each(ownKeys(holder))) {
      const state = describe(holder, key);
      // An instance points at its class through `constructor`, which makes it no holder.
      if (!state || isLocked(state) || key === 'constructor') continue;
      // A getter may do anything, so it is run only where it is likely to serve the value.
      if (state.get && key !== name && !onlyServes) continue;
      if ((byName && key === name) || is(undisguised(state.get ? peek(holder, key) : state.value), wanted)) {
        append(places, new Property(holder, key));
      }
    }
  }
  return places;
}

/** Where a member is stored that `view`, a namespace or a compiler's copy of a module, only shows. */
export function placesBehind(view: object, key: PropertyKey, value: unknown): Place[] | undefined {
  const wanted = undisguised(value);
  const source = (places: Place[]): Place | undefined =>
    withoutForwarders(filter(places, (place) => feeds(place, view, key)))[0];

  // A named import can differ from its builtin, which another tool may have changed unannounced.
  const found =
    source(bindingsHolding(wanted, key)) ??
    source(propertiesHolding([defaultOf(view)], wanted, key, true)) ??
    source(propertiesHolding(builtinHolders(), wanted, key, true)) ??
    source(propertiesHolding(loadedExports(), wanted, key));
  const twin = found instanceof Binding && found.twin && new Binding(found.twin, key, undefined);
  if (found && twin && isFunction(wanted) && undisguised(twin.read()?.value) === wanted) return [found, twin];
  return found && [found];
}

/** Every module variable, export and global that holds this very function. */
export function placesHolding(given: AnyFunction): Place[] {
  const wanted = undisguised(given);
  const name = wanted.name || 'anonymous';
  const places: Place[] = bindingsHolding(wanted, name);
  const holders: unknown[] = builtinHolders();
  for (const holder of each(loadedExports())) append(holders, holder);
  for (const holder of each(globalHolders())) append(holders, holder);
  for (const place of each(propertiesHolding(holders, wanted, name))) append(places, place);
  return withoutForwarders(places);
}
