// Marks the objects from `fakeObject` and `fakeInstance`. They are compared by identity, and are never cloned.

import { SafeWeakMap } from './collections.js';

const doubles = new SafeWeakMap<object, true>();

export function markDouble<Double extends object>(double: Double): Double {
  doubles.set(double, true);
  return double;
}

export function isDouble(value: object): boolean {
  return doubles.has(value);
}
