import { REMOVE } from '../answers/signals.js';
import { filter, SafeWeakMap } from '../base/collections.js';
import { type Descriptor, dataDescriptor } from '../base/descriptor.js';
import { describeType, FakerError } from '../base/errors.js';
import {
  deleteProperty,
  get,
  getPrototypeOf,
  hasOwn,
  ownKeys,
  regexpExec,
  SafeString,
  toUpperCase,
  withNullPrototype,
} from '../base/primordials.js';
import { isObject } from '../base/values.js';
import { Place, type PlaceFinder } from '../core/places/place.js';
import { getStringForFalse } from '../hosts/runners/vitest.js';
import { formatValue } from '../hosts/runtime/current-host.js';
import { nativeEnv } from '../hosts/runtime/native.js';
import { noteSystemZone, returnToSystemZone, warnIfZoneHasNoEffect } from './time-zone.js';

export type Environment = Record<string, string | undefined>;

const ignoresCase = new SafeWeakMap<object, boolean>();

/** Returns the name in upper case if `env` ignores case, as it does on Windows. */
export function getCanonicalName(env: Environment, name: string): string {
  if (!ignoresCase.has(env)) {
    // Test the object itself, since tests often fake `process.platform`.
    env.fakethrough_probe = '1';
    ignoresCase.set(env, env.FAKETHROUGH_PROBE === '1');
    deleteProperty(env, 'fakethrough_probe');
  }
  return ignoresCase.get(env) ? toUpperCase(name) : name;
}

export function checkName(key: unknown): string {
  const name = typeof key === 'number' ? SafeString(key) : key;
  if (typeof name === 'string' && regexpExec(/^[^=\0]+$/, name)) return name;
  // Whatever follows an equals sign is probably a value, and may be a secret.
  const visible = typeof name === 'string' ? formatValue(name.replace(/([=\0]).*/s, '$1…')) : describeType(name);
  throw new FakerError(
    'INVALID_VARIABLE',
    `Cannot fake the environment variable ${visible}: its name must be a non-empty string without "=" or NUL. ` +
      "Write { NAME: 'value' }.",
  );
}

/** Converts `value` to the string that the variable will hold. `undefined` unsets the variable. */
export function toEnvString(place: Place, value: unknown): string | undefined {
  if (value === undefined || value === null || value === REMOVE) return undefined;
  if (isObject(value) || typeof value === 'symbol') {
    const fix = 'Pass a string, number, boolean or bigint, or undefined to unset it.';
    throw place.createError('INVALID_VARIABLE', `an environment variable cannot hold ${describeType(value)}. ${fix}`);
  }
  const text = value === false ? getStringForFalse(place.key) : SafeString(value);
  if (!regexpExec(/\0/, text)) return text;
  throw place.createError(
    'INVALID_VARIABLE',
    'its value contains a NUL character, at which the system would cut it off. Encode the value.',
  );
}

class EnvVariable extends Place {
  override noAccessorReason = 'an environment variable';
  declare readonly owner: Environment;
  /** Keeps the original spelling, so that `Path` is not restored as `PATH`. */
  private readonly name: string;

  constructor(env: Environment, name: string) {
    super(env, getCanonicalName(env, name));
    if (this.key === 'TZ') noteSystemZone(env);
    const spellings = ignoresCase.get(env) ? listNames(env) : [];
    this.name = filter(spellings, (other) => toUpperCase(other) === this.key)[0] ?? name;
  }

  read(): Descriptor | undefined {
    return readVariable(this.owner, this.name);
  }

  write(descriptor: Descriptor | undefined): void {
    // Only an assignment tells the runtime that the time zone has changed.
    if (!descriptor && this.key === 'TZ') returnToSystemZone(this.owner);
    if (descriptor) this.owner[this.name] = descriptor.value as string;
    else deleteProperty(this.owner, this.name);
    if (descriptor && this.key === 'TZ' && this.owner === nativeEnv) warnIfZoneHasNoEffect(descriptor.value as string);
  }

  override createDescriptor(value: unknown): Descriptor | undefined {
    const text = toEnvString(this, value);
    return text === undefined ? undefined : dataDescriptor(text);
  }
}

/**
 * Reads the value instead of its descriptor. Some environments have a descriptor for an unset variable, and some have
 * one for only one spelling of a name.
 */
export function readVariable(env: Environment, name: string): Descriptor | undefined {
  const text = env[name];
  return text !== undefined && (hasOwn(env, name) || text !== get(getPrototypeOf(env) ?? withNullPrototype({}), name))
    ? dataDescriptor(text)
    : undefined;
}

export function listNames(env: object): string[] {
  return filter(ownKeys(env), (key) => typeof key === 'string') as string[];
}

export function createEnvFinder(env: Environment): PlaceFinder {
  return {
    owner: env,
    isOrdered: () => false,
    keys() {
      // A snapshot may have to undo a `TZ` that the test sets later.
      noteSystemZone(env);
      return listNames(env);
    },
    place: (name) => new EnvVariable(env, name as string),
    places: (name) => [new EnvVariable(env, checkName(name))],
  };
}
