// Validates the stand-ins of `importAnew`.

import { REMOVE, Signal } from '../answers/signals.js';
import { badArgumentError, FakerError } from '../base/errors.js';
import { isObject, isPlain, isRecord, tryGet } from '../base/values.js';
import { formatValue, isPromise } from '../hosts/runtime/current-host.js';
import type { ReloadRequest, StandIn } from './request.js';

/** The result of `withOriginal`. */
export class PartialStandIn {
  // A private field makes the type nominal.
  declare private readonly brand: never;

  constructor(/** @internal */ readonly exports: object) {}
}

/**
 * Creates a stand-in for `importAnew` that replaces only the named exports. The other exports come from the real module,
 * which therefore runs. A function replaces the default export, or `module.exports`.
 *
 * @example
 * const standIns = { 'node:os': withOriginal({ homedir: () => '/home/ada' }) };
 */
export function withOriginal(exports: object): PartialStandIn {
  const isExports = typeof exports === 'function' || isRecord(exports);
  if (!isExports || exports instanceof Signal || exports instanceof PartialStandIn) {
    throw badArgumentError('withOriginal()', 'an object of exports, like { query }, or a function', exports);
  }
  return new PartialStandIn(exports);
}

export function readStandIns(given: unknown): ReloadRequest['standIns'] {
  if (!isRecord(given) || !isPlain(given)) {
    throw badArgumentError('importAnew()', "its stand-ins as an object, like { './db.js': { query } }", given);
  }
  return Object.entries(given).map(([specifier, value]) => ({ specifier, standIn: readStandIn(specifier, value) }));
}

function readStandIn(specifier: string, value: unknown): StandIn {
  if (value === REMOVE) return { kind: 'removed' };
  if (value instanceof PartialStandIn) {
    const inner = tryGet(value.exports, 'default');
    return {
      kind: 'partial',
      exports: value.exports,
      defaultProperties: inner instanceof PartialStandIn ? inner.exports : undefined,
    };
  }
  if (value instanceof Signal) {
    const fix = 'Use REMOVE for a module that is not installed. Leave the key out to load the real module.';
    throw new FakerError(
      'INVALID_ARGUMENT',
      `The stand-in for ${formatValue(specifier)} cannot be PASS, throws() or rejects(). ${fix}`,
    );
  }
  const isValue = typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean';
  if (isValue || (isObject(value) && !isPromise(value))) return { kind: 'whole', exports: value };
  const expected = 'an object of exports, a function, a string, a number, a boolean or REMOVE';
  throw badArgumentError('importAnew()', `${expected} as the stand-in for ${formatValue(specifier)}`, value);
}
