import { dataDescriptor, findDescriptor } from '../base/descriptor.js';
import { badArgumentError } from '../base/errors.js';
import { hasOwn, ownKeys } from '../base/primordials.js';
import { enumerableKeys, isFunction, isKey, isPlain, isRecord, tryGet } from '../base/values.js';
import type { Place, PlaceFinder } from '../core/places/place.js';
import { PropertyPlace } from '../core/places/property.js';
import { isStorage } from '../hosts/frameworks/dom.js';
import { isObservableProperty } from '../hosts/frameworks/mobx.js';
import { getBuiltinName, isModuleNamespaceObject, isProxy } from '../hosts/runtime/current-host.js';
import { findAllAliases } from '../modules/aliases.js';
import { createPropertyPlace, importSync } from '../modules/import-bindings.js';
import { getRegistry } from '../modules/instrumented.js';
import { getImportUpdater, isOrdinary } from '../modules/loaded.js';
import {
  locateBarrelExport,
  locateInteropExport,
  locateLockedExport,
  locateNamespaceExport,
  locateProxiedExport,
  locateWholeModule,
} from '../modules/rules.js';
import { AssignedProperty } from '../objects/assigned-property.js';
import { isSourceOf } from '../objects/probe.js';
import { ProxiedProperty } from '../objects/proxied-property.js';
import { locateInStorage } from '../objects/storage.js';

export class PropertyFinder implements PlaceFinder {
  constructor(readonly owner: object) {}

  isOrdered(): boolean {
    const { owner } = this;
    const isExotic = isModuleNamespaceObject(owner) || isProxy(owner) || getBuiltinName(owner);
    return !isExotic && isRecord(owner) && isPlain(owner);
  }

  keys(): PropertyKey[] {
    return isModuleNamespaceObject(this.owner) ? enumerableKeys(this.owner) : ownKeys(this.owner);
  }

  place(key: PropertyKey): Place {
    return isModuleNamespaceObject(this.owner) ? (locate(this.owner, key)[0] as Place) : createPlace(this.owner, key);
  }

  places(key: PropertyKey): Place[] {
    if (!isKey(key))
      throw badArgumentError('fakeProps()', 'strings or symbols as keys, unless the target is a Map', key);
    return findAllAliases(locate(this.owner, typeof key === 'number' ? `${key}` : key));
  }
}

/**
 * Fast path: returns the place of a method on an ordinary object, which cannot be stored anywhere else. Returns
 * `undefined` for any other property.
 */
export function findPlainMethod(target: object, key: PropertyKey): PropertyPlace | undefined {
  if (typeof target !== 'object' || typeof key === 'number' || !isOrdinary(target)) return undefined;
  const place = new PropertyPlace(target, key, (getRegistry() ?? getImportUpdater(target)) && importSync);
  const isMethod =
    isFunction(place.initialValue) ||
    (!hasOwn(target, key) && !isStorage(target) && isFunction(place.inherited()?.value));
  return isMethod && !place.noAccessorReason && !place.locked ? place : undefined;
}

/** A browser cannot detect a Proxy, so there every object is treated as one. */
function createPlace(owner: object, key: PropertyKey): PropertyPlace {
  if (isProxy(owner) === false) return createPropertyPlace(owner, key);
  return new (isObservableProperty(owner, key) ? AssignedProperty : ProxiedProperty)(owner, key, importSync);
}

/**
 * Returns the places of a property, or throws if it cannot be faked. Returns `undefined` to let the next rule decide.
 */
type Rule = (place: PropertyPlace) => Place[] | undefined;

const RULES: Rule[] = [
  locateWholeModule,
  locateAssignOnly,
  locateLockedExport,
  rejectLocked,
  locateBarrelExport,
  locateStorageProperty,
  locateProxyProperty,
  locateInteropExport,
];

function locate(target: object, key: PropertyKey): Place[] {
  // Even reading the descriptor of an export can throw, so a namespace does not get a `PropertyPlace`.
  if (isModuleNamespaceObject(target)) return locateNamespaceExport(target, key);
  const place = createPlace(target, key);
  for (let index = 0; index < RULES.length; index++) {
    const places = (RULES[index] as Rule)(place);
    if (places) return places;
  }
  return [place];
}

/**
 * A non-configurable accessor can still be assigned. We do that only for functions and observables, where it is safe.
 */
function locateAssignOnly({ owner, key, locked }: PropertyPlace): Place[] | undefined {
  const { get: getter, set: setter } = (locked && findDescriptor(owner, key)) || NO_ACCESSOR;
  const isSettable = getter && setter && (isObservableProperty(owner, key) || isFunction(tryGet(owner, key)));
  return isSettable ? [new AssignedProperty(owner, key, importSync)] : undefined;
}

const NO_ACCESSOR = dataDescriptor(undefined);

function rejectLocked(place: PropertyPlace): undefined {
  if (place.locked) throw place.lockedError();
}

function locateStorageProperty(place: PropertyPlace): Place[] | undefined {
  return isStorage(place.owner) ? [locateInStorage(place)] : undefined;
}

/** A Proxy that ignores what we define on it may wrap a module, or may accept only assignments. */
function locateProxyProperty(place: PropertyPlace): Place[] | undefined {
  const { owner, key } = place;
  if (!(place instanceof ProxiedProperty) || (place.noAccessorReason && !isProxy(owner))) return undefined;
  // Do not probe a new key. If the Proxy refused to delete it, there would be no earlier value to put back.
  if ((!place.read() && !place.inherited()) || isSourceOf(place, owner, key)) return undefined;
  return locateProxiedExport(owner, key) ?? [new AssignedProperty(owner, key, importSync)];
}
