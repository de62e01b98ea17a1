import type { Props } from '../answers/inference.js';
import { badArgument } from '../base/errors.js';
import { isMap } from '../base/intrinsics.js';
import { isObject } from '../base/values.js';
import { nameOf, storesOf } from '../layers/finders.js';
import type { Values } from '../layers/put-values.js';
import type { Setup } from '../lifetime/handle.js';
import { entriesOf } from '../places/entry.js';
import type { Store } from '../places/place.js';
import type { Handle, PropsOptions } from './types.js';
import { installValues } from './values.js';

/**
 * Sets, adds or, with `REMOVE`, deletes keys of an object or entries of a `Map`, until the handle
 * is restored. Values are put in as they are, functions too.
 *
 * @example
 * using windows = fakeProps(process, { platform: 'win32' });
 */
export function fakeProps<Target extends object>(target: Target, values: Props<Target>, options?: PropsOptions): Handle;
export function fakeProps(target: unknown, values: unknown, options?: unknown): Handle {
  if (!isObject(target)) throw badArgument('fakeProps()', 'an object or a Map as its target', target);
  const stores = (setup: Setup): Store[] => (isMap(target) ? [entriesOf(target as Values)] : storesOf(setup, target));
  return installValues('fakeProps()', stores, values, options, (keys) => `fakeProps(${nameOf(target)}, ${keys})`);
}
