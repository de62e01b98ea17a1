import { callSite, startAt } from './call-site.js';
import { define, holding } from './descriptor.js';
import { inspect, isArray, quietly } from './intrinsics.js';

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
    if (details?.errors) define(this, 'errors', holding(details.errors));
    startAt(this, callSite());
  }
}

/** A value on one short line, for a message. */
export function show(value: unknown): string {
  return quietly(() =>
    inspect(value, { depth: 1, breakLength: Infinity, compact: true, maxArrayLength: 10, maxStringLength: 80 }),
  );
}

/** Names only the kind of a value, since a misplaced argument may be a secret. */
export function kindOf(value: unknown): string {
  if (value === null || value === undefined) return `${value}`;
  if (typeof value !== 'object') return `a ${typeof value}`;
  return isArray(value) ? 'an array' : 'an object';
}

export function badArgument(caller: string, wanted: string, got: unknown): FakerError {
  return new FakerError('INVALID_ARGUMENT', `${caller} needs ${wanted}, but got ${kindOf(got)}.`);
}

/** A question that offers the name nearest to a misspelt one, or nothing if none is near. */
export function suggest(wrong: PropertyKey, names: readonly PropertyKey[]): string {
  const wanted = String(wrong).toLowerCase();
  let best: string | undefined;
  let least = Math.max(2, wanted.length / 3) + 0.1;
  for (const name of names) {
    if (typeof name !== 'string' || name === wrong || Math.abs(name.length - wanted.length) >= least) continue;
    const edits = distance(wanted, name.toLowerCase());
    if (edits < least) [best, least] = [name, edits];
  }
  return best === undefined ? '' : ` Did you mean ${show(best)}?`;
}

function distance(from: string, to: string): number {
  let row = Array.from({ length: to.length + 1 }, (_, index) => index);
  for (let line = 0; line < from.length; line++) {
    const next = [line + 1];
    for (let column = 0; column < to.length; column++) {
      const swap = (row[column] as number) + (from[line] === to[column] ? 0 : 1);
      next.push(Math.min(swap, (row[column + 1] as number) + 1, (next[column] as number) + 1));
    }
    row = next;
  }
  return row[to.length] as number;
}
