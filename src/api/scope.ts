import type { Settled } from '../answers/inference.js';
import { callSite, startAt } from '../base/call-site.js';
import { badArgument, type FakerError } from '../base/errors.js';
import { keysOfMap, nativeProcess, quietly } from '../base/intrinsics.js';
import { isFunction, isThenable } from '../base/values.js';
import { isUnverified, restoreTogether } from '../lifetime/handle.js';
import { enter, openScope, Scope } from '../lifetime/scope.js';

/**
 * Runs `body`, and ends every fake made inside it when it returns, throws or settles.
 *
 * @example
 * await scope(async () => {
 *   faker(os, 'hostname', 'build-box');
 *   assert.equal(os.hostname(), 'build-box');
 * });
 */
export function scope<Result>(body: () => Result): Settled<Result> {
  return run('scope()', body, false) as Settled<Result>;
}

/**
 * As `scope`, and only code started from `body` sees the fakes made inside it.
 *
 * @example
 * const names = await Promise.all(
 *   ['one', 'two'].map((name) =>
 *     isolate(async () => {
 *       faker(os, 'hostname', name);
 *       await null;
 *       return os.hostname();
 *     }),
 *   ),
 * );
 * assert.deepEqual(names, ['one', 'two']);
 */
export function isolate<Result>(body: () => Result): Settled<Result> {
  return run('isolate()', body, true) as Settled<Result>;
}

function run(caller: string, body: () => unknown, isolated: boolean): unknown {
  if (!isFunction(body)) throw badArgument(caller, 'a function to run', body);
  const opened = new Scope(openScope(), isolated);
  return enter(opened, () => {
    let result: unknown;
    try {
      result = body();
      if (isThenable(result)) return closeAfter(opened, result);
    } catch (error) {
      throw closeFailed(opened, error);
    }
    close(opened);
    return result;
  });
}

async function closeAfter(opened: Scope, pending: PromiseLike<unknown>): Promise<unknown> {
  const site = callSite();
  let result: unknown;
  try {
    result = await pending;
  } catch (error) {
    throw closeFailed(opened, error);
  }
  try {
    close(opened);
  } catch (failure) {
    throw isUnverified(failure) ? failure : startAt(failure as FakerError, site);
  }
  return result;
}

function close(opened: Scope): void {
  opened.open = false;
  const fakes = keysOfMap(opened.fakes);
  opened.fakes.clear();
  restoreTogether(fakes);
}

/** The error of the body is what the caller must get, so a failed restore can only be a warning. */
function closeFailed(opened: Scope, error: unknown): unknown {
  try {
    close(opened);
  } catch (failure) {
    if (isUnverified(failure)) return error;
    quietly(() => nativeProcess.emitWarning((failure as Error).message, 'FakerError', 'RESTORE_FAILED'));
  }
  return error;
}
