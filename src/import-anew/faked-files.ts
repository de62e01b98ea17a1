// Finds the modules that have a fake in place, which a new instance of them would lose.

import { SafeWeakMap } from '../base/collections.js';
import { getDescriptor } from '../base/descriptor.js';
import { getOriginal } from '../base/original.js';
import { ownKeys } from '../base/primordials.js';
import { isFunction, isObject } from '../base/values.js';
import { findFakedProperty, getFakedKeys, listFakedOwners } from '../core/layers/faked-property.js';
import { runningIsolate } from '../core/layers/isolate.js';
import type { Place } from '../core/places/place.js';
import { getBuiltinName, isProxy } from '../hosts/runtime/current-host.js';
import type { RequiredModule } from '../hosts/runtime/host.js';
import { loadBuiltin, nativeEnv, testProcess } from '../hosts/runtime/native.js';
import { Binding } from '../modules/binding.js';
import { listModulesWithoutReloads, readBinding } from '../modules/instrumented.js';
import { listRequiredModules } from '../modules/loaded.js';
import { listGlobalObjects } from '../modules/search.js';

/** Caches the search for each faked object. An object with a fake exists already, so its creator cannot change. */
const creators = new SafeWeakMap<object, string | undefined>();

/** Returns their URLs. A fake that is private to another isolate does not count. */
export function listFakedFiles(): string[] {
  const isolate = runningIsolate.get();
  const { isAbsolute } = loadBuiltin('path');
  const files = listFakedOwners().flatMap((owner) =>
    getFakedKeys(owner).flatMap((key) => {
      const layers = findFakedProperty(owner, key)?.layers;
      return (layers?.isFakedFor(isolate) && findFile(layers.place)) || [];
    }),
  );
  return [...new Set(files)].map((file) => (isAbsolute(file) ? loadBuiltin('url').pathToFileURL(file).href : file));
}

function findFile(place: Place): string | undefined {
  if (place instanceof Binding) {
    // Compiled CommonJS is found through its exports object, which has the same fake.
    return place.position < place.owner.exported && !place.owner.exports ? place.owner.url : undefined;
  }
  const { owner } = place;
  if (!creators.has(owner)) creators.set(owner, isSharedByAll(owner) ? undefined : findCreator(owner));
  return creators.get(owner);
}

/** A module that exports a builtin or a global has not created it, and a new instance would still see its fakes. */
function isSharedByAll(owner: object): boolean {
  if (owner === nativeEnv || owner === testProcess.env || getBuiltinName(owner)) return true;
  return listGlobalObjects().some((global) => getOriginal(global) === owner);
}

/** Returns the first module to have run that exports `owner`, or a class whose prototype it is. */
function findCreator(owner: object): string | undefined {
  const isOwner = (given: unknown): boolean => {
    const value = getOriginal(given);
    return value === owner || (isFunction(value) && getDescriptor(value, 'prototype')?.value === owner);
  };
  const visited = new Set<RequiredModule>();
  const search = (modules: RequiredModule[]): string | undefined => {
    for (const module of modules) {
      if (visited.has(module)) continue;
      visited.add(module);
      const isCreator = (): boolean =>
        module === owner || [module.exports, ...listValues(module.exports)].some(isOwner);
      // A module's children have finished running before it.
      const file = search(module.children ?? []) ?? (isCreator() ? module.filename : undefined);
      if (file) return file;
    }
    return undefined;
  };
  return (
    search(listRequiredModules()) ??
    listModulesWithoutReloads().find(
      (module) =>
        !module.exports &&
        Array.from({ length: module.exported }, (_, position) => readBinding(module, position)).some(isOwner),
    )?.url
  );
}

function listValues(exports: unknown): unknown[] {
  if (!isObject(exports) || isProxy(getOriginal(exports))) return [];
  try {
    return ownKeys(exports).map((key) => getDescriptor(exports, key)?.value);
  } catch {
    // The namespace of an ES module that is still loading throws here.
    return [];
  }
}
