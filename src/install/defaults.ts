// The options of a fake, and their defaults.

import { forEach, some } from '../base/collections.js';
import { isArray, ownKeys, withNullPrototype } from '../base/primordials.js';
import { isFunction, isObject } from '../base/values.js';
import { BASE_SETTINGS, NO_FRAMEWORK_HOOKS } from '../core/calls/conventions.js';
import type { FrameworkHooks, Settings } from '../core/calls/fake.js';
import { createMockRecorder } from '../handles/mock-recorder.js';
import type { Defaults, FakerOptions } from '../types.js';
import { BOOLEAN_OPTION, readOptions } from './options.js';
import { OTHERWISE_OPTION } from './otherwise.js';
import { REACT_SUPPORT } from './react-components.js';

export const SHARED_OPTIONS = {
  propagate: {
    expected: 'true, an array of error classes or a predicate',
    accepts: (value: unknown) =>
      BOOLEAN_OPTION.accepts(value) ||
      isFunction(value) ||
      (isArray(value) && !some(value, (item) => !isFunction(item) || !isObject(item.prototype))),
  },
  strict: BOOLEAN_OPTION,
  record: {
    expected: "'copy', true or false",
    accepts: (value: unknown) => BOOLEAN_OPTION.accepts(value) || value === 'copy',
  },
  verify: BOOLEAN_OPTION,
  copies: BOOLEAN_OPTION,
};

export const FAKER_OPTIONS = {
  ...SHARED_OPTIONS,
  on: {
    expected: "'get', 'set' or 'call'",
    accepts: (value: unknown) => value === 'get' || value === 'set' || value === 'call',
  },
};

/** Every fake gets these hooks, since any function may turn out to be a React component or a mock. */
export const DEFAULT_FRAMEWORK_HOOKS: FrameworkHooks = {
  ...NO_FRAMEWORK_HOOKS,
  ...REACT_SUPPORT,
  createRecorder: createMockRecorder,
};

const INITIAL: Settings = { ...BASE_SETTINGS, frameworkHooks: DEFAULT_FRAMEWORK_HOOKS };
let defaults = INITIAL;

/** Returns the earlier defaults. */
export function changeDefaults(options: Defaults): Settings {
  const earlier = defaults;
  defaults = mergeSettings(INITIAL, { ...earlier, ...options });
  return earlier;
}

/** Validates the options of `faker`, and fills in the defaults. */
export function readSettings(options: unknown): Settings {
  return options === undefined ? defaults : applyDefaults(readOptions<FakerOptions>('faker()', options, FAKER_OPTIONS));
}

export function applyDefaults(options: FakerOptions): Settings {
  return mergeSettings(defaults, options);
}

function mergeSettings(settings: Settings, options: FakerOptions): Settings {
  const given: Record<string, unknown> = withNullPrototype({ ...options });
  forEach(ownKeys(given) as string[], (name) => {
    if (given[name] === undefined) delete given[name];
  });
  return { ...settings, ...given };
}

export const FN_OPTIONS = { record: SHARED_OPTIONS.record };

export const DOUBLE_OPTIONS = { ...FN_OPTIONS, otherwise: OTHERWISE_OPTION };
