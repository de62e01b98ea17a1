// The rules that find an export which the target only shows. Each gives the places, throws, or leaves it to the next.

import { concat } from '../base/collections.js';
import { getDescriptor, isImmutable } from '../base/descriptor.js';
import { getOriginal } from '../base/original.js';
import { get, hasOwn, toStringTag } from '../base/primordials.js';
import { isFunction, isObject, tryGet } from '../base/values.js';
import type { Place } from '../core/places/place.js';
import { PropertyPlace } from '../core/places/property.js';
import { getBuiltinName } from '../hosts/runtime/current-host.js';
import { Binding } from './binding.js';
import { getInteropSource, isBundledNamespace, isCompiledModule } from './compilers.js';
import { compiledExportError, getMissingSetupHint, namespaceError } from './errors.js';
import { createPropertyPlace } from './import-bindings.js';
import { getRegistry } from './instrumented.js';
import { findWrappedModules, isInteropNamespace } from './interop-namespaces.js';
import { findExportingModule } from './loaded.js';
import { findSourcePlaces, WholeExport } from './search.js';

export function locateNamespaceExport(namespace: object, key: PropertyKey): Place[] {
  if (key in namespace) return findSource(namespace, key) ?? fail(namespaceError(createPropertyPlace(namespace, key)));
  throw new PropertyPlace({}, key).createError('LOCKED', 'a module cannot be given new exports. Name one that it has.');
}

/** The `default` of a compiler's view of CommonJS is all that the module exports. */
export function locateWholeModule(place: PropertyPlace): Place[] | undefined {
  if (place.key !== 'default' || !isInteropNamespace(place.owner)) return undefined;
  const modules = findWrappedModules(place.owner);
  if (modules.length < 2) return modules[0] && concat([new WholeExport(modules[0])], place.locked ? [] : [place]);
  const reason = 'it is all that a module exports, and several modules export this very value.';
  throw place.createError('NO_EFFECT', `${reason} Put it behind a function of your own, and fake that.`);
}

/** A compiler or a bundler has locked it behind a getter. */
export function locateLockedExport(place: PropertyPlace): Place[] | undefined {
  const { owner, key } = place;
  if (!place.locked) return undefined;
  const isMarked = isCompiledModule(owner) || getDescriptor(owner, 'default');
  if (isMarked && place.read()?.get) return findSource(owner, key) ?? fail(compiledExportError(place));
  // A bundler makes such getters for the modules that it has joined, and marks them in no way.
  if (!isBundledNamespace(owner)) return undefined;
  const places = getRegistry() && findSourcePlaces(owner, key, tryGet(owner, key));
  return places ?? (getMissingSetupHint() ? fail(compiledExportError(place)) : undefined);
}

/** The getter of a barrel could be replaced, but those who import the module behind it would miss the fake. */
export function locateBarrelExport(place: PropertyPlace): Place[] | undefined {
  const { owner, key } = place;
  if (!isCompiledModule(owner) || !place.read()?.get) return undefined;
  return findSourcePlaces(owner, key, tryGet(owner, key)) ?? [place];
}

/** A runner may show a module through a Proxy. */
export function locateProxiedExport(proxy: object, key: PropertyKey): Place[] | undefined {
  const places = findSource(proxy, key);
  return (
    places ??
    (tryGet(proxy, toStringTag) === 'Module' ? fail(namespaceError(createPropertyPlace(proxy, key))) : undefined)
  );
}

/** The target is a compiler's copy of a module. One that an opened module has made follows by itself. */
export function locateInteropExport(place: PropertyPlace): Place[] | undefined {
  const source = hasOwn(place.owner, 'default') && findInteropSource(place.owner, place.key);
  if (!source) return undefined;
  const follows = isInteropNamespace(place.owner) && place.read();
  return concat([createPropertyPlace(source, place.key)], follows ? [] : [place]);
}

function fail(error: Error): never {
  throw error;
}

function findSource(namespace: object, key: PropertyKey): Place[] | undefined {
  let value: unknown;
  try {
    value = get(namespace, key);
  } catch (error) {
    // Describing an export that is not initialised throws too, so the place for the message has another holder.
    const reason = 'reading it throws. If its module is still starting, fake it later.';
    throw new PropertyPlace({}, key).createError('NO_EFFECT', reason, error);
  }
  const places = findSourcePlaces(namespace, key, value);
  // The second entry of a package of CommonJS has copies of what its default export holds.
  const source = places?.[0] instanceof Binding && places[0].owner.isWrapper && findInteropSource(namespace, key);
  return places && source ? concat(places, [createPropertyPlace(source, key)]) : places;
}

/** The module whose member `key` a compiler's copy holds. */
function findInteropSource(copy: object, key: PropertyKey): object | undefined {
  const module = getOriginal(getInteropSource(copy));
  if (!isObject(module) || module === copy) return undefined;
  const source = getDescriptor(module, key);
  if (!source || isImmutable(source)) return undefined;
  const held = getOriginal(getDescriptor(copy, key)?.value);
  const isCopied = isFunction(held) ? held === getOriginal(source.value) : findExportingModule(module);
  return getBuiltinName(module) || isCopied ? module : undefined;
}
