// The options of a fake, and their defaults.

import { forEach, some } from '../base/collections.js';
import { isArray, ownKeys, withNullPrototype } from '../base/primordials.js';
import { isFunction, isObject } from '../base/values.js';
import { BASE_SETTINGS, NO_FRAMEWORK_HOOKS } from '../core/calls/conventions.js';
import type { FrameworkHooks, Settings } from '../core/calls/fake.js';
import { watchMock } from '../handles/mock-recorder.js';
import type { Defaults, FakerOptions } from '../types.js';
import { flag, readOptions } from './options.js';
import { OTHERWISE } from './otherwise.js';
import { REACT_CONVENTIONS } from './react-components.js';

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

/** Any function may turn out to be a class component, a hook or a mock, so every fake has these. */
export const USUAL_CONVENTIONS: FrameworkHooks = {
  ...NO_FRAMEWORK_HOOKS,
  ...REACT_CONVENTIONS,
  createRecorder: watchMock,
};

const INITIAL: Settings = { ...BASE_SETTINGS, frameworkHooks: USUAL_CONVENTIONS };
let defaults = INITIAL;

/** Returns the earlier defaults. */
export function changeDefaults(options: Defaults): Settings {
  const earlier = defaults;
  defaults = over(INITIAL, { ...earlier, ...options });
  return earlier;
}

/** The settings of a fake that was given these options. */
export function settingsFor(options: unknown): Settings {
  return options === undefined ? defaults : withDefaults(readOptions<FakerOptions>('faker()', options, FAKER_OPTIONS));
}

export function withDefaults(options: FakerOptions): Settings {
  return over(defaults, options);
}

function over(settings: Settings, options: FakerOptions): Settings {
  const given: Record<string, unknown> = withNullPrototype({ ...options });
  forEach(ownKeys(given) as string[], (name) => {
    if (given[name] === undefined) delete given[name];
  });
  return { ...settings, ...given };
}

export const FN_OPTIONS = { record: SHARED_OPTIONS.record };

export const DOUBLE_OPTIONS = { ...FN_OPTIONS, otherwise: OTHERWISE };
