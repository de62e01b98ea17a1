// Ending several things at once, of which any may fail.

import { quietly, setQuiet } from './bypass.js';
import { framesOf, withFrames } from './call-site.js';
import { concat } from './collections.js';
import { FakerError } from './errors.js';

/** Ends `items` newest first. One failure does not stop the others: the errors are thrown together at the end. */
export function endAll<Item>(items: Item[], end: (item: Item) => void): void {
  let errors: unknown[] | undefined;
  for (let index = items.length - 1; index >= 0; index--) {
    try {
      end(items[index] as Item);
    } catch (error) {
      errors = concat(errors ?? [], (error instanceof FakerError && error.errors) || [error]);
    }
  }
  if (errors) throw together(errors);
}

const run = (step: () => void): void => step();

/** Runs the steps, newest first, and drops them, so that a handle that is kept does not keep the layers alive. */
export function undoAll(steps: (() => void)[]): void {
  const wasQuiet = setQuiet(true);
  try {
    endAll(steps, run);
  } finally {
    setQuiet(wasQuiet);
    steps.length = 0;
  }
}

function together(errors: unknown[]): FakerError {
  return quietly(() => (errors.every(isUnverified) ? unverified(errors) : restoreFailed(errors)));
}

export function isUnverified(error: unknown): error is FakerError {
  return error instanceof FakerError && error.code === 'UNVERIFIED';
}

/** Ends the message about a fake that nothing reached. Where there are several, it is given once. */
export const UNREACHED = ` If it need not be, set verify: false. The usual causes:
- The code holds a copy of the function that it took earlier. See the option copies.
- The code ran when its module was imported, before the fake. See importAnew.
- The call comes from inside the file that exports the function, which needs the flag or a plugin.
- The code uses another copy of the module, or another object.
- The target came from a getter that makes a new object at each read, as knex.migrate does. Fake its prototype.
- The call came after the fake had ended (is an await missing?), or from outside its isolate.`;

function unverified(errors: FakerError[]): FakerError {
  const oldest = errors[errors.length - 1] as FakerError;
  if (errors.length === 1) return oldest;
  const last = errors.findLast(({ message }) => message.endsWith(UNREACHED));
  const messages = errors.map((one) => (one === last ? one.message : one.message.replace(UNREACHED, '')));
  const error = new FakerError('UNVERIFIED', messages.join('\n\n'), { errors });
  return withFrames(error, framesOf(oldest));
}

function restoreFailed(errors: unknown[]): FakerError {
  const reasons = errors.map((error) => String((error as Error)?.message).replace('Cannot fake', 'Cannot restore'));
  const fix = 'The fakes have ended all the same. Do not freeze or lock a target while it is faked.';
  const count = errors.filter((error) => !isUnverified(error)).length;
  const message = `${count} of the members could not be put back. ${fix}\n  ${reasons.join('\n  ')}`;
  return new FakerError('RESTORE_FAILED', message, { errors });
}
