// The option `deep`: the functions of all that a target holds.

import { append, forEach, SafeMap } from '../base/collections.js';
import { describe } from '../base/descriptor.js';
import { isView, maps, ownKeys } from '../base/intrinsics.js';
import { originalOf } from '../base/original.js';
import { isFunction, isObject, nativeClassName } from '../base/values.js';
import { builtinHolders, isMap, isStandardStream } from '../hosts/index.js';
import { globalHolders } from '../modules/holders.js';
import { type Held, isUniversal, membersOf } from './functions.js';

export interface Nested {
  readonly holder: object;
  readonly key: PropertyKey;
  /** How a message names it, like `pool.query`. */
  readonly path: string;
}

/** The functions beneath the `members` of `target`. It is a loop and no recursion, so that any depth fits. */
export function nestedFunctions(target: object, members: Held[]): Nested[] {
  const shared = ofTheRuntime();
  const seen = new SafeMap<unknown, true>().set(target, true);
  const holders: { holder: object; path: string }[] = [];
  const enter = (given: unknown, path: string): void => {
    const holder = originalOf(given);
    if (!isObject(holder) || seen.has(holder) || shared.has(holder) || isView(holder) || isStandardStream(holder))
      return;
    seen.set(holder, true);
    append(holders, { holder, path });
  };
  // What an object inherits from the language, such as the methods of an array, is no part of the target.
  const isLast = (link: object): boolean =>
    isUniversal(link) || !!nativeClassName(link) || shared.get(link) === 'global';

  forEach(members, ({ key, value }) => enter(value, String(key)));
  const found: Nested[] = [];
  forEach(holders, ({ holder, path }) => {
    if (isMap(holder)) maps.forEach(holder, (value) => enter(value, `${path}.get(…)`));
    forEach(membersOf(holder, isLast), ({ key, value }) => {
      if (isFunction(value)) append(found, { holder, key, path: `${path}.${String(key)}` });
      enter(value, `${path}.${String(key)}`);
    });
  });
  return found;
}

/** The builtin modules and the globals, with what they hold. */
function ofTheRuntime(): Map<unknown, 'global' | 'builtin'> {
  const shared = new SafeMap<unknown, 'global' | 'builtin'>();
  forEach(builtinHolders(), (module) => {
    shared.set(module, 'builtin');
    forEach(ownKeys(module), (key) => shared.set(originalOf(describe(module, key)?.value), 'builtin'));
  });
  forEach(globalHolders(), (holder) => shared.set(originalOf(holder), 'global'));
  return shared;
}
