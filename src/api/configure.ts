import { forEach, some } from '../base/collections.js';
import { badArgument } from '../base/errors.js';
import { bare, isArray, ownKeys } from '../base/intrinsics.js';
import { isFunction, isObject } from '../base/values.js';
import { BARE } from '../core/calls/conventions.js';
import type { Settings } from '../core/calls/fake.js';
import { USUAL_CONVENTIONS } from './components.js';
import { flag, readOptions } from './options.js';
import type { Defaults, FakerOptions } from './types.js';

export const SHARED_OPTIONS = {
  propagate: {
    wanted: 'true, an array of error classes or a predicate',
    accepts: (value: unknown) =>
      flag.accepts(value) ||
      isFunction(value) ||
      (isArray(value) && !some(value, (item) => !isFunction(item) || !isObject(item.prototype))),
  },
  strict: flag,
  record: { wanted: "'copy', true or false", accepts: (value: unknown) => flag.accepts(value) || value === 'copy' },
  verify: flag,
  copies: flag,
};

export const FAKER_OPTIONS = {
  ...SHARED_OPTIONS,
  on: {
    wanted: "'get', 'set' or 'call'",
    accepts: (value: unknown) => value === 'get' || value === 'set' || value === 'call',
  },
};

const INITIAL: Settings = { ...BARE, conventions: USUAL_CONVENTIONS };
let defaults = INITIAL;

/**
 * Sets the default options of the fakes made from now on, and returns the earlier ones. An option
 * that is left out stays, and one that is `undefined` goes back to what it was at the start.
 *
 * @example
 * const earlier = configure({ propagate: true });
 * configure(earlier);
 */
export function configure(options: Defaults): Defaults {
  if (options === undefined) throw badArgument('configure()', 'an object as its options', options);
  const earlier = defaults;
  defaults = over(INITIAL, { ...earlier, ...readOptions<Defaults>('configure()', options, SHARED_OPTIONS) });
  const { propagate, strict, record, verify, copies } = earlier;
  return { propagate, strict, record, verify, copies };
}

/** The settings of a fake that was given these options. */
export function settingsFor(options: unknown): Settings {
  return options === undefined ? defaults : withDefaults(readOptions<FakerOptions>('faker()', options, FAKER_OPTIONS));
}

export function withDefaults(options: FakerOptions): Settings {
  return over(defaults, options);
}

function over(settings: Settings, options: FakerOptions): Settings {
  const given: Record<string, unknown> = bare({ ...options });
  forEach(ownKeys(given) as string[], (name) => {
    if (given[name] === undefined) delete given[name];
  });
  return { ...settings, ...given };
}
