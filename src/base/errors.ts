import { captureCallSite, setStackToCallSite } from './call-site.js';
import { dataDescriptor, define } from './descriptor.js';
import { isArray } from './primordials.js';

/**
 * The `code` of a {@link FakerError}. The reference explains each one.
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
  | 'RESTORE_FAILED';

/**
 * Every error that the library raises itself. Its `code` is stable; its message may improve.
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
  /** With `RESTORE_FAILED`, and `UNVERIFIED` for several fakes: each failure. */
  declare readonly errors?: readonly unknown[];
  /** With `DECLINED`: what the fake threw. Else the error beneath this one, if any. */
  declare readonly cause?: unknown;

  constructor(code: FakerErrorCode, message: string, details?: { cause?: unknown; errors?: unknown[] }) {
    super(message, details);
    this.code = code;
    if (details?.errors) define(this, 'errors', dataDescriptor(details.errors));
    setStackToCallSite(this, captureCallSite());
  }
}

/** Names only the kind of a value, since a misplaced argument may be a secret. */
export function describeType(value: unknown): string {
  if (value === null || value === undefined) return `${value}`;
  if (typeof value !== 'object') return `a ${typeof value}`;
  return isArray(value) ? 'an array' : 'an object';
}

export function badArgumentError(caller: string, expected: string, actual: unknown): FakerError {
  return new FakerError('INVALID_ARGUMENT', `${caller} needs ${expected}, but got ${describeType(actual)}.`);
}
