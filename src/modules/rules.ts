// Rules that find where an export is really stored, when the target is a namespace, a barrel or a compiler's copy. Each
// rule returns the places, throws, or returns `undefined` to let the next rule decide.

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
  throw new PropertyPlace({}, key).createError(
    'LOCKED',
    'the module has no such export, and exports cannot be added. Use one of its existing exports.',
  );
}

/** The `default` of an interop namespace is the whole `module.exports` of a CommonJS module. */
export function locateWholeModule(place: PropertyPlace): Place[] | undefined {
  if (place.key !== 'default' || !isInteropNamespace(place.owner)) return undefined;
  const modules = findWrappedModules(place.owner);
  if (modules.length < 2) return modules[0] && concat([new WholeExport(modules[0])], place.locked ? [] : [place]);
  const reason =
    'it is the whole export of a module, but several modules export this same value, so it is unclear which one to change.';
  throw place.createError('NO_EFFECT', `${reason} Read it through your own function, and fake that function.`);
}

/** Handles an export that a compiler or a bundler has put behind a non-configurable getter. */
export function locateLockedExport(place: PropertyPlace): Place[] | undefined {
  const { owner, key } = place;
  if (!place.locked) return undefined;
  const isMarked = isCompiledModule(owner) || getDescriptor(owner, 'default');
  if (isMarked && place.read()?.get) return findSource(owner, key) ?? fail(compiledExportError(place));
  // A bundler creates such getters for the modules inside a bundle, without marking the object as a module.
  if (!isBundledNamespace(owner)) return undefined;
  const places = getRegistry() && findSourcePlaces(owner, key, tryGet(owner, key));
  return places ?? (getMissingSetupHint() ? fail(compiledExportError(place)) : undefined);
}

/** We could replace a barrel's getter, but code that imports the source module directly would then miss the fake. */
export function locateBarrelExport(place: PropertyPlace): Place[] | undefined {
  const { owner, key } = place;
  if (!isCompiledModule(owner) || !place.read()?.get) return undefined;
  return findSourcePlaces(owner, key, tryGet(owner, key)) ?? [place];
}

/** A runner may wrap a module in a Proxy. */
export function locateProxiedExport(proxy: object, key: PropertyKey): Place[] | undefined {
  const places = findSource(proxy, key);
  return (
    places ??
    (tryGet(proxy, toStringTag) === 'Module' ? fail(namespaceError(createPropertyPlace(proxy, key))) : undefined)
  );
}

/** Handles an interop namespace as the target. One that an instrumented module has created is updated automatically. */
export function locateInteropExport(place: PropertyPlace): Place[] | undefined {
  const source = hasOwn(place.owner, 'default') && findInteropSource(place.owner, place.key);
  if (!source) return undefined;
  const isUpdatedAutomatically = isInteropNamespace(place.owner) && place.read();
  return concat([createPropertyPlace(source, place.key)], isUpdatedAutomatically ? [] : [place]);
}

function fail(error: Error): never {
  throw error;
}

function findSource(namespace: object, key: PropertyKey): Place[] | undefined {
  let value: unknown;
  try {
    value = get(namespace, key);
  } catch (error) {
    // Reading the descriptor of an uninitialized export throws too,
    // so the error is created from a place on an empty object.
    const reason = 'reading this export throws an error. If its module is still loading, fake it later.';
    throw new PropertyPlace({}, key).createError('NO_EFFECT', reason, error);
  }
  const places = findSourcePlaces(namespace, key, value);
  // The ES module entry of a CommonJS package copies its exports from its default export, so fake that one too.
  const source = places?.[0] instanceof Binding && places[0].owner.isWrapper && findInteropSource(namespace, key);
  return places && source ? concat(places, [createPropertyPlace(source, key)]) : places;
}

/** If `copy` is an interop namespace, returns the module that it copied `key` from. */
function findInteropSource(copy: object, key: PropertyKey): object | undefined {
  const module = getOriginal(getInteropSource(copy));
  if (!isObject(module) || module === copy) return undefined;
  const source = getDescriptor(module, key);
  if (!source || isImmutable(source)) return undefined;
  const copiedValue = getOriginal(getDescriptor(copy, key)?.value);
  const isCopied = isFunction(copiedValue) ? copiedValue === getOriginal(source.value) : findExportingModule(module);
  return getBuiltinName(module) || isCopied ? module : undefined;
}
