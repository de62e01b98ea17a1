import { some } from '../../base/collections.js';
import { getOriginal } from '../../base/original.js';
import { type AnyFunction, getPrototypeOf, hasInstance, hasOwn } from '../../base/primordials.js';
import { isClass, isFunction } from '../../base/values.js';
import { isMockFunction } from '../../hosts/frameworks/mocks.js';
import { respondToNew } from './construct.js';
import type { Conventions, Settings } from './fake.js';

/** Those of the language alone. */
export const PLAIN: Conventions = {
  present: (answer) => answer,
  construct: respondToNew,
  interrupts: () => false,
  ownerOfStatic: (fake, key, original) => (hasStatic(fake, key, original) ? fake : undefined),
  watch: () => undefined,
};

/** The settings of a fake that was given no option. */
export const BARE: Settings = {
  propagate: undefined,
  strict: false,
  record: true,
  verify: false,
  copies: false,
  on: undefined,
  conventions: PLAIN,
  ignores: undefined,
  meetsOwnCalls: false,
  standsAlone: false,
};

// A fake class's own statics win over the original's, as its methods do.

/** Every function has these, and the dummy keeps the original's. */
const UNIVERSAL: PropertyKey[] = ['prototype', 'name', 'length', 'arguments', 'caller'];

/** Whether `fake` is a class that has this static, from itself or from a base that the original lacks. */
export function hasStatic(fake: unknown, key: PropertyKey, original: AnyFunction): fake is AnyFunction {
  if (!isFunction(fake) || some(UNIVERSAL, (name) => name === key)) return false;
  // Every class takes part in `instanceof`, whether or not it defines this method.
  if (key === hasInstance) return isClass(fake);
  for (let link: unknown = fake; isFunction(link) && hasOwn(link, 'prototype'); link = getPrototypeOf(link)) {
    if (isBaseOf(original, link)) break;
    if (hasOwn(link, key)) return isClass(fake) && !isMockFunction(fake);
  }
  return false;
}

function isBaseOf(original: AnyFunction, candidate: AnyFunction): boolean {
  for (let link: object | null = original; link; link = getPrototypeOf(link)) {
    if (getOriginal(link) === getOriginal(candidate)) return true;
  }
  return false;
}
