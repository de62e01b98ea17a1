import { assign, type Values } from './assign.js';
import { Installed, Setup } from './core/handle.js';
import { badArgument } from './errors.js';
import { each, get, isMap, keysOfMap, maps, SafeMap } from './intrinsics.js';
import { flag, readOptions } from './options.js';
import { entriesOf } from './places/entry.js';
import type { Store } from './places/place.js';
import { nameOf, storesOf } from './stores.js';
import type { Handle, MapValues, Props, PropsOptions } from './types.js';
import { enumerableKeys, isObject, isRecord } from './values.js';

const OPTIONS = { snapshot: flag, clear: flag };

/**
 * Sets, adds or, with `REMOVE`, deletes keys of an object or entries of a `Map`, until the handle
 * is restored. Values are put in as they are, functions too.
 *
 * @example
 * using windows = fakeProps(process, { platform: 'win32' });
 */
export function fakeProps<Key, Value>(
  target: Map<Key, Value>,
  values: MapValues<Key, Value>,
  options?: PropsOptions,
): Handle;
export function fakeProps<Target extends object>(target: Target, values: Props<Target>, options?: PropsOptions): Handle;
export function fakeProps(target: unknown, values: unknown, options?: unknown): Handle {
  if (!isObject(target)) throw badArgument('fakeProps()', 'an object or a Map as its target', target);
  const stores = (setup: Setup): Store[] => (isMap(target) ? [entriesOf(target as Values)] : storesOf(setup, target));
  return installValues('fakeProps()', stores, values, options, (keys) => `fakeProps(${nameOf(target)}, ${keys})`);
}

export function installValues(
  caller: string,
  stores: (setup: Setup) => Store[],
  given: unknown,
  options: unknown,
  label: (keys: string) => string,
): Handle {
  const values = readValues(caller, given);
  const settings = readOptions<PropsOptions>(caller, options, OPTIONS);
  const setup = new Setup();
  setup.run(() => assign(setup, stores(setup), values, settings));
  const keys = keysOfMap(values);
  return new Installed(setup, () => label(`{ ${keys.map((key) => (isObject(key) ? '…' : String(key))).join(', ')} }`));
}

function readValues(caller: string, given: unknown): Values {
  const values: Values = new SafeMap();
  if (isMap(given)) maps.forEach(given, (value, key) => values.set(key, value));
  else if (isRecord(given)) for (const key of each(enumerableKeys(given))) values.set(key, get(given, key));
  else throw badArgument(caller, 'its values as an object, like { name: value }, or as a Map', given);
  return values;
}
