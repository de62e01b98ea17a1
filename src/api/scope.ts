import type { Settled } from '../answers/inference.js';
import { badArgumentError, FakerError } from '../base/errors.js';
import { isFunction } from '../base/values.js';
import { runInScope } from '../core/lifetime/scope.js';
import { AsyncValue } from '../hosts/runtime/current-host.js';

/**
 * Runs `body`, and restores every fake created inside it when it returns, throws or settles.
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
 * Works like `scope`, except that only code started from `body` sees the fakes created inside it.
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
  if (!isFunction(body)) throw badArgumentError(caller, 'a function to run', body);
  if (isolated && !AsyncValue.isAvailable) {
    const reason = 'isolate() cannot keep fakes private in a browser, because browsers have no AsyncLocalStorage.';
    throw new FakerError('NOT_PRIVATE', `${reason} Use scope(), and run the tests one after another.`);
  }
  return runInScope(body, isolated);
}
