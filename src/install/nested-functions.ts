// The option `deep`: the functions of all that a target holds.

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
  readonly holder: object;
  /** Of an entry if `isEntry`, and else of a property. */
  readonly key: unknown;
  readonly value: unknown;
  readonly isEntry?: boolean;
  /** How a message names it, like `pool.query`. */
  readonly path: string;
}

export interface Contents {
  readonly functions: NestedProperty[];
  /** Those of the classes. They must not run on an instance whose constructor has not. */
  readonly accessors: NestedProperty[];
}

/** What lies beneath the `members` of `target`. It is a loop and no recursion, so that any depth fits. */
export function findNestedFunctions(target: object, properties: PropertyEntry[]): Contents {
  const shared = listRuntimeObjects();
  const seen = new SafeMap<unknown, true>().set(target, true);
  const holders: { holder: object; path: string }[] = [];
  const enter = (given: unknown, path: string): void => {
    const holder = getOriginal(given);
    if (!isObject(holder) || seen.has(holder) || shared.has(holder) || isView(holder) || isStandardStream(holder))
      return;
    seen.set(holder, true);
    append(holders, { holder, path });
  };
  // What an object inherits from the language, such as the methods of an array, is no part of the target.
  const isLast = (link: object): boolean =>
    isRootPrototype(link) || !!getNativeClassName(link) || shared.get(link) === 'global';

  const functions: NestedProperty[] = [];
  const accessors: NestedProperty[] = [];
  const visit = (property: NestedProperty): void => {
    if (isFunction(property.value)) append(functions, property);
    enter(property.value, property.path);
  };
  forEach(properties, ({ key, value }) => enter(value, String(key)));
  forEach(holders, ({ holder, path }) => {
    if (isMap(holder))
      mapMethods.forEach(holder, (value, key) => visit({ holder, key, value, isEntry: true, path: `${path}.get(…)` }));
    const isOfClass = isPrototype(holder);
    forEach(listProperties(holder, isLast), ({ key, value }) => {
      const property = { holder, key, value, path: `${path}.${String(key)}` };
      if (isOfClass && findDescriptor(holder, key)?.writable === undefined) append(accessors, property);
      else visit(property);
    });
  });
  // The fake on a prototype serves its instances.
  const isInherited = ({ holder, key, isEntry }: NestedProperty): boolean =>
    !isEntry &&
    !hasOwn(holder, key as PropertyKey) &&
    getPrototypeOf(holder) !== target &&
    seen.has(getPrototypeOf(holder));
  return { functions: filter(functions, (property) => !isInherited(property)), accessors };
}

/** The builtin modules and the globals, with what they hold. */
function listRuntimeObjects(): Map<unknown, 'global' | 'builtin'> {
  const shared = new SafeMap<unknown, 'global' | 'builtin'>();
  forEach(listBuiltins(), (module) => {
    shared.set(module, 'builtin');
    forEach(ownKeys(module), (key) => shared.set(getOriginal(getDescriptor(module, key)?.value), 'builtin'));
  });
  forEach(listGlobalObjects(), (holder) => shared.set(getOriginal(holder), 'global'));
  return shared;
}
