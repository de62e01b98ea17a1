import { withFakesBypassed } from '../base/bypass.js';
import { filter } from '../base/collections.js';
import { FakerError } from '../base/errors.js';
import { type AnyFunction, apply } from '../base/primordials.js';
import { isFunction } from '../base/values.js';
import { runAfterReturn } from '../hosts/runtime/current-host.js';
import type { AnyValue, CallbackValues } from './inference.js';

/**
 * Creates a fake that calls the last function argument with `values`. The callback runs once, after the call has
 * returned, so an error in the callback does not make the call fall through.
 *
 * @example
 * using read = faker(fs, 'readFile', callsBack(null, 'text'));
 */
export function callsBack<This = unknown, Args extends unknown[] = AnyValue[], Result = undefined>(
  ...values: CallbackValues<Args>
): (this: This, ...args: Args) => Result;
export function callsBack(...values: unknown[]): unknown {
  return (...args: unknown[]): void => {
    const functions = filter(args, isFunction) as AnyFunction[];
    const callback = functions[functions.length - 1];
    if (!callback) {
      const fix = 'For a function that returns a promise, use resolves().';
      throw new FakerError(
        'INVALID_ARGUMENT',
        `The function that callsBack() fakes was called without a callback. ${fix}`,
      );
    }
    withFakesBypassed(() => runAfterReturn(() => apply(callback, undefined, values)));
  };
}
