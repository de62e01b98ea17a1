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
 * The place of a method of an ordinary object, which is stored nowhere else. For any other member the finders must look
 * further.
 */
export function findPlainMethod(target: object, key: PropertyKey): PropertyPlace | undefined {
  if (typeof target !== 'object' || typeof key === 'number' || !isOrdinary(target)) return undefined;
  const place = new PropertyPlace(target, key, (getRegistry() ?? getImportUpdater(target)) && importSync);
  const isMethod =
    isFunction(place.initialValue) ||
    (!hasOwn(target, key) && !isStorage(target) && isFunction(place.inherited()?.value));
  return isMethod && !place.noAccessorReason && !place.locked ? place : undefined;
}

/** A browser does not tell a Proxy from any other object, so there each is treated with that care. */
function createPlace(owner: object, key: PropertyKey): PropertyPlace {
  if (isProxy(owner) === false) return createPropertyPlace(owner, key);
  return new (isObservableProperty(owner, key) ? AssignedProperty : ProxiedProperty)(owner, key, importSync);
}

/** Gives the places of a member, throws why it has none, or leaves it to the next rule. */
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
  // Even to describe an export of a namespace may throw, so it gets no `Property`.
  if (isModuleNamespaceObject(target)) return locateNamespaceExport(target, key);
  const place = createPlace(target, key);
  for (let index = 0; index < RULES.length; index++) {
    const places = (RULES[index] as Rule)(place);
    if (places) return places;
  }
  return [place];
}

/** A locked accessor still takes an assignment. Only for a function or an observable is that known to be harmless. */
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

/** A Proxy that does not serve what is defined on it may show a module, or may take only an assignment. */
function locateProxyProperty(place: PropertyPlace): Place[] | undefined {
  const { owner, key } = place;
  if (!(place instanceof ProxiedProperty) || (place.noAccessorReason && !isProxy(owner))) return undefined;
  // A new key is not probed: nothing could take the place of the probe if it could not be deleted.
  if ((!place.read() && !place.inherited()) || isSourceOf(place, owner, key)) return undefined;
  return locateProxiedExport(owner, key) ?? [new AssignedProperty(owner, key, importSync)];
}
