import { some } from '../../base/collections.js';
import { getOriginal } from '../../base/original.js';
import { type AnyFunction, getPrototypeOf, hasInstance, hasOwn } from '../../base/primordials.js';
import { isClass, isFunction } from '../../base/values.js';
import { isMockFunction } from '../../hosts/frameworks/mocks.js';
import { constructWithFake } from './construct.js';
import type { FrameworkHooks, Settings } from './fake.js';

/** The hooks for plain JavaScript, with no framework involved. */
export const NO_FRAMEWORK_HOOKS: FrameworkHooks = {
  transformAnswer: (answer) => answer,
  construct: constructWithFake,
  isControlFlow: () => false,
  findStaticOwner: (fake, key, original) => (hasStatic(fake, key, original) ? fake : undefined),
  createRecorder: () => undefined,
};

/** The settings of a fake that has no options. */
export const BASE_SETTINGS: Settings = {
  propagate: undefined,
  strict: false,
  record: true,
  verify: false,
  copies: false,
  on: undefined,
  frameworkHooks: NO_FRAMEWORK_HOOKS,
  ignoresCall: undefined,
  interceptsOwnCalls: false,
  isStandalone: false,
};

/** Every function has these properties. The dummy always shows the original's values for them. */
const FUNCTION_KEYS: PropertyKey[] = ['prototype', 'name', 'length', 'arguments', 'caller'];

/**
 * True if `fake` is a class with the static `key`, which then overrides the original's static. The static may be
 * inherited, unless it comes from a base class that the original has too.
 */
export function hasStatic(fake: unknown, key: PropertyKey, original: AnyFunction): fake is AnyFunction {
  if (!isFunction(fake) || some(FUNCTION_KEYS, (name) => name === key)) return false;
  // Every class takes part in `instanceof`, whether or not it defines this method.
  if (key === hasInstance) return isClass(fake);
  for (
    let ancestor: unknown = fake;
    isFunction(ancestor) && hasOwn(ancestor, 'prototype');
    ancestor = getPrototypeOf(ancestor)
  ) {
    if (isBaseOf(original, ancestor)) break;
    if (hasOwn(ancestor, key)) return isClass(fake) && !isMockFunction(fake);
  }
  return false;
}

function isBaseOf(original: AnyFunction, candidate: AnyFunction): boolean {
  for (let ancestor: object | null = original; ancestor; ancestor = getPrototypeOf(ancestor)) {
    if (getOriginal(ancestor) === getOriginal(candidate)) return true;
  }
  return false;
}
