// Runs several undo steps, any of which may fail.

import { setFakesBypassed, withFakesBypassed } from './bypass.js';
import { getStackFrames, setStackFrames } from './call-site.js';
import { concat } from './collections.js';
import { FakerError } from './errors.js';

/**
 * Calls `end` for each item, newest first. A failure does not stop the rest: all errors are thrown together at the end.
 */
export function runAllInReverse<Item>(items: Item[], end: (item: Item) => void): void {
  let errors: unknown[] | undefined;
  for (let index = items.length - 1; index >= 0; index--) {
    try {
      end(items[index] as Item);
    } catch (error) {
      errors = concat(errors ?? [], (error instanceof FakerError && error.errors) || [error]);
    }
  }
  if (errors) throw combineErrors(errors);
}

const run = (step: () => void): void => step();

/**
 * Runs the steps, newest first. It then drops them, so that a handle which a test keeps does not keep the layers alive.
 */
export function undoAll(steps: (() => void)[]): void {
  const wasBypassed = setFakesBypassed(true);
  try {
    runAllInReverse(steps, run);
  } finally {
    setFakesBypassed(wasBypassed);
    steps.length = 0;
  }
}

function combineErrors(errors: unknown[]): FakerError {
  return withFakesBypassed(() => (errors.every(isUnverified) ? combineUnverified(errors) : restoreFailedError(errors)));
}

export function isUnverified(error: unknown): error is FakerError {
  return error instanceof FakerError && error.code === 'UNVERIFIED';
}

/** Ends the message about a fake that was never called. When several fakes fail together, it is shown once. */
export const NEVER_CALLED_HINT = ` If that is fine, set verify: false. The usual causes are:
- The code captured a reference to the function before the fake was installed. Try { copies: true }.
- The code ran while its module was being imported, before the fake. Load it with importAnew().
- The call is inside the file that exports the function. That needs --import fakethrough/register or a plugin.
- The code uses another instance of the module, or another object.
- The target comes from a getter that returns a new object each time, as knex.migrate does. Fake its prototype.
- The call came after the fake was restored (is an await missing?), or from outside its isolate.`;

function combineUnverified(errors: FakerError[]): FakerError {
  const oldest = errors[errors.length - 1] as FakerError;
  if (errors.length === 1) return oldest;
  const last = errors.findLast(({ message }) => message.endsWith(NEVER_CALLED_HINT));
  const messages = errors.map((one) => (one === last ? one.message : one.message.replace(NEVER_CALLED_HINT, '')));
  const error = new FakerError('UNVERIFIED', messages.join('\n\n'), { errors });
  return setStackFrames(error, getStackFrames(oldest));
}

function restoreFailedError(errors: unknown[]): FakerError {
  const reasons = errors.map((error) => String((error as Error)?.message).replace('Cannot fake', 'Cannot restore'));
  const fix = 'The fakes are no longer active. Do not freeze or seal an object while it is faked.';
  const count = errors.filter((error) => !isUnverified(error)).length;
  const message = `${count} of the faked properties could not be restored. ${fix}\n  ${reasons.join('\n  ')}`;
  return new FakerError('RESTORE_FAILED', message, { errors });
}
