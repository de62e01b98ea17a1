// Searches for the places that really hold a value, among all that the process has loaded.

import { undisguised } from '../disguise.js';
import {
  type AnyFunction,
  append,
  each,
  filter,
  get,
  globals,
  is,
  isModuleNamespaceObject,
  isProxy,
  loader,
  nativeProcess,
  ownKeys,
  SafeMap,
  some,
  testProcess,
} from '../intrinsics.js';
import { describe, type State, sameState } from '../state.js';
import { isObject } from '../values.js';
import { Binding, bindingsHolding } from './binding.js';
import { builtinHolders } from './builtins.js';
import type { Place } from './place.js';
import { Property } from './property.js';

/** Text, since some proxies bind or wrap the functions that they serve. */
const PROBE = 'fakethrough probe';

/** Whether `target[key]` follows `place`. Only trying it tells: getters and proxies are opaque. */
export function feeds(place: Place, target: object, key: PropertyKey): boolean {
  const before = place.read();
  try {
    place.write(place.stateOf(PROBE));
    return get(target, key) === PROBE;
  } catch {
    return false;
  } finally {
    if (!sameState(place.read(), before)) place.write(before);
  }
}

/** The exports of builtins and CommonJS modules. Under Jest, `createRequire` leads to Jest's own registry. */
function loadedExports(): unknown[] {
  const found: unknown[] = builtinHolders();
  const { cache } = loader().createRequire(nativeProcess.execPath);
  for (const id of each(ownKeys(cache))) append(found, cache[id as string]?.exports);
  return found;
}

function propertiesIn(
  holders: unknown[],
  test: (holder: object, key: PropertyKey, found: State) => unknown,
): Property[] {
  const seen = new SafeMap<object, true>();
  const places: Property[] = [];
  for (const given of each(holders)) {
    const holder = undisguised(given);
    if (!isObject(holder) || seen.has(holder) || isProxy(holder) || isModuleNamespaceObject(holder)) continue;
    seen.set(holder, true);
    for (const key of each(ownKeys(holder))) {
      const found = describe(holder, key);
      if (found && test(holder, key, found)) append(places, new Property(holder, key));
    }
  }
  return filter(places, (place) => !place.locked);
}

/** Where a member is stored that `view`, a namespace or a compiler's copy of a module, only shows. */
export function placesBehind(view: object, key: PropertyKey, value: unknown): Place[] | undefined {
  const fed = (places: Place[]): Place | undefined => filter(places, (place) => feeds(place, view, key))[0];
  const named = (_: object, other: PropertyKey, found: State): boolean =>
    other === key || (value !== undefined && found.value === value);

  const binding = fed(bindingsHolding((held) => is(held, value), key)) as Binding | undefined;
  if (binding) {
    const twin = binding.twin && new Binding(binding.twin, key, undefined);
    const copied = twin && typeof value === 'function' && undisguised(twin.read()?.value) === undisguised(value);
    return copied ? [binding, twin] : [binding];
  }
  const property = fed(propertiesIn([defaultOf(view)], named)) ?? fed(propertiesIn(loadedExports(), named));
  return property && [property];
}

export function defaultOf(module: object): unknown {
  try {
    return describe(module, 'default')?.value;
  } catch {
    // A namespace throws while its module is still starting.
    return undefined;
  }
}

/** The globals, what they hold (`Math`), and their prototypes. No lazy global is loaded for this. */
function globalHolders(): unknown[] {
  const found: unknown[] = [globals, testProcess];
  for (const key of each(ownKeys(globals))) {
    const value = describe(globals, key)?.value;
    if (!isObject(value) || isProxy(undisguised(value))) continue;
    append(found, value);
    append(found, describe(value, 'prototype')?.value);
  }
  return found;
}

/** Every module variable, export and global that holds this very function. */
export function placesHolding(given: AnyFunction): Place[] {
  const wanted = undisguised(given);
  const isWanted = (value: unknown): boolean => undisguised(value) === wanted;
  const holders = loadedExports();
  for (const holder of each(globalHolders())) append(holders, holder);

  const places: Place[] = bindingsHolding(isWanted, wanted.name || 'anonymous');
  // Every instance points at its class through `constructor`, which makes it no holder.
  for (const place of each(propertiesIn(holders, (_, key, found) => key !== 'constructor' && isWanted(found.value)))) {
    append(places, place);
  }
  // A getter may do anything, so only those that are likely to serve the function are run.
  const served = propertiesIn(holders, (holder, key, found) => {
    if (!found.get || (key !== wanted.name && !describe(holder, '__esModule'))) return false;
    try {
      return isWanted(get(holder, key));
    } catch {
      return false;
    }
  });
  for (const getter of each(served)) {
    const known = (place: Place): boolean =>
      (place.holder === getter.holder && place.key === getter.key) || feeds(place, getter.holder, getter.key);
    if (!some(places, known)) append(places, getter);
  }
  return places;
}
