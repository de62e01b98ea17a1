// What `fakeObject` and `fakeInstance` make stands for something with an identity. It is no data to compare or to copy.

import { SafeWeakMap } from './collections.js';

const doubles = new SafeWeakMap<object, true>();

export function markDouble<Double extends object>(double: Double): Double {
  doubles.set(double, true);
  return double;
}

export function isDouble(value: object): boolean {
  return doubles.has(value);
}
