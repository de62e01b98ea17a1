// Implements the option `deep`, which finds the functions nested at any depth in a target.

import { append, filter, forEach, SafeMap } from '../base/collections.js';
import { findDescriptor, getDescriptor } from '../base/descriptor.js';
import { getOriginal } from '../base/original.js';
import { getPrototypeOf, hasOwn, isView, mapMethods, ownKeys } from '../base/primordials.js';
import { getNativeClassName, isFunction, isObject, isPrototype } from '../base/values.js';
import { isMap, listBuiltins } from '../hosts/runtime/current-host.js';
import { isStandardStream } from '../hosts/runtime/node-process.js';
import { listGlobalObjects } from '../modules/search.js';
import { isRootPrototype, listProperties, type PropertyEntry } from './list-properties.js';

export interface NestedProperty {
  readonly owner: object;
  /** A Map key if `isEntry` is set, and otherwise a property key. */
  readonly key: unknown;
  readonly value: unknown;
  readonly isEntry?: boolean;
  /** The name to use in messages, like `pool.query`. */
  readonly path: string;
}

export interface NestedFunctions {
  readonly functions: NestedProperty[];
  /** The accessors of classes. They must not run on an instance whose constructor was skipped. */
  readonly accessors: NestedProperty[];
}

/** Searches the values of `properties`. It uses a loop, so deep nesting cannot overflow the stack. */
export function findNestedFunctions(target: object, properties: PropertyEntry[]): NestedFunctions {
  const runtimeObjects = listRuntimeObjects();
  const seen = new SafeMap<unknown, true>().set(target, true);
  const owners: { owner: object; path: string }[] = [];
  const enter = (given: unknown, path: string): void => {
    const owner = getOriginal(given);
    if (!isObject(owner) || seen.has(owner) || runtimeObjects.has(owner) || isView(owner) || isStandardStream(owner))
      return;
    seen.set(owner, true);
    append(owners, { owner, path });
  };
  // Methods inherited from a builtin class, such as those of an array, are not part of the target.
  const isLast = (prototype: object): boolean =>
    isRootPrototype(prototype) || !!getNativeClassName(prototype) || runtimeObjects.get(prototype) === 'global';

  const functions: NestedProperty[] = [];
  const accessors: NestedProperty[] = [];
  const visit = (property: NestedProperty): void => {
    if (isFunction(property.value)) append(functions, property);
    enter(property.value, property.path);
  };
  forEach(properties, ({ key, value }) => enter(value, String(key)));
  forEach(owners, ({ owner, path }) => {
    if (isMap(owner))
      mapMethods.forEach(owner, (value, key) => visit({ owner, key, value, isEntry: true, path: `${path}.get(…)` }));
    const isOfClass = isPrototype(owner);
    forEach(listProperties(owner, isLast), ({ key, value }) => {
      const property = { owner, key, value, path: `${path}.${String(key)}` };
      if (isOfClass && findDescriptor(owner, key)?.writable === undefined) append(accessors, property);
      else visit(property);
    });
  });
  // An instance needs no fake of its own if the method is faked on its prototype.
  const isInherited = ({ owner, key, isEntry }: NestedProperty): boolean =>
    !isEntry &&
    !hasOwn(owner, key as PropertyKey) &&
    getPrototypeOf(owner) !== target &&
    seen.has(getPrototypeOf(owner));
  return { functions: filter(functions, (property) => !isInherited(property)), accessors };
}

/** Returns the builtin modules, the globals, and their direct properties. `deep` leaves all of them alone. */
function listRuntimeObjects(): Map<unknown, 'global' | 'builtin'> {
  const runtimeObjects = new SafeMap<unknown, 'global' | 'builtin'>();
  forEach(listBuiltins(), (module) => {
    runtimeObjects.set(module, 'builtin');
    forEach(ownKeys(module), (key) => runtimeObjects.set(getOriginal(getDescriptor(module, key)?.value), 'builtin'));
  });
  forEach(listGlobalObjects(), (owner) => runtimeObjects.set(getOriginal(owner), 'global'));
  return runtimeObjects;
}
