import { captureCallSite, setStackToCallSite } from './call-site.js';
import { dataDescriptor, define } from './descriptor.js';
import { hasInstance, isArray } from './primordials.js';
import { inheritsFrom, isObject } from './values.js';

/**
 * The `code` of a {@link FakerError}. docs/troubleshooting.md explains each code.
 *
 * @example
 * const code: FakerErrorCode = 'MISSING_KEY';
 */
export type FakerErrorCode =
  | 'INVALID_ARGUMENT'
  | 'INVALID_VARIABLE'
  | 'MISSING_KEY'
  | 'LOCKED'
  | 'NO_EFFECT'
  | 'NO_HOLDER'
  | 'NEEDS_REGISTER'
  | 'UNREADABLE_MODULE'
  | 'NOT_PRIVATE'
  | 'DECLINED'
  | 'UNVERIFIED'
  | 'RESTORE_FAILED'
  | 'SIDE_EFFECT';

const BRAND = Symbol.for('fakethrough.error');

/**
 * The class of every error that the library throws. The `code` is stable, but the message may change.
 *
 * @example
 * assert.throws(
 *   () => faker(Object.freeze({ port: 80 }), 'port', 8080),
 *   (error) => error instanceof FakerError && error.code === 'LOCKED',
 * );
 */
export class FakerError extends Error {
  override readonly name = 'FakerError';
  readonly code: FakerErrorCode;
  /** Each single failure, when the code is `RESTORE_FAILED`, or `UNVERIFIED` for several fakes. */
  declare readonly errors?: readonly unknown[];
  /** The underlying error, if any. For `DECLINED`, it is what the fake threw. */
  declare readonly cause?: unknown;

  constructor(code: FakerErrorCode, message: string, details?: { cause?: unknown; errors?: unknown[] }) {
    super(message, details);
    this.code = code;
    if (details?.errors) define(this, 'errors', dataDescriptor(details.errors));
    setStackToCallSite(this, captureCallSite());
  }
}

// `fakethrough/guard` is bundled with its own copy of this class, and its errors must pass `instanceof` too.
define(FakerError.prototype, BRAND, dataDescriptor(true, false, false));
define(FakerError, hasInstance, dataDescriptor(isFakerErrorInstance, false, false));

function isFakerErrorInstance(this: typeof FakerError, value: unknown): boolean {
  if (!isObject(value)) return false;
  return this === FakerError ? BRAND in value : inheritsFrom(value, this.prototype);
}

/** Describes only the type of a value, since a misplaced argument may be a secret. */
export function describeType(value: unknown): string {
  if (value === null || value === undefined) return `${value}`;
  if (typeof value !== 'object') return `a ${typeof value}`;
  return isArray(value) ? 'an array' : 'an object';
}

export function badArgumentError(caller: string, expected: string, actual: unknown): FakerError {
  return new FakerError('INVALID_ARGUMENT', `${caller} needs ${expected}, but got ${describeType(actual)}.`);
}
