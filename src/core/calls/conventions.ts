import { some } from '../../base/collections.js';
import { getOriginal } from '../../base/original.js';
import { type AnyFunction, getPrototypeOf, hasInstance, hasOwn } from '../../base/primordials.js';
import { isClass, isFunction } from '../../base/values.js';
import { isMockFunction } from '../../hosts/frameworks/mocks.js';
import { constructWithFake } from './construct.js';
import type { FrameworkHooks, Settings } from './fake.js';

/** Those of the language alone. */
export const NO_FRAMEWORK_HOOKS: FrameworkHooks = {
  transformAnswer: (answer) => answer,
  construct: constructWithFake,
  isControlFlow: () => false,
  findStaticOwner: (fake, key, original) => (hasStatic(fake, key, original) ? fake : undefined),
  createRecorder: () => undefined,
};

/** The settings of a fake that was given no option. */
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

// A fake class's own statics win over the original's, as its methods do.

/** Every function has these, and the dummy keeps the original's. */
const FUNCTION_KEYS: PropertyKey[] = ['prototype', 'name', 'length', 'arguments', 'caller'];

/** Whether `fake` is a class that has this static, from itself or from a base that the original lacks. */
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
