// `util.promisify(exec)` does not call `exec`. It returns a separate function that is stored on `exec`. A dummy
// therefore needs its own version of that function, or promisified calls would miss the fake.

import { append, forEach, SafeWeakMap } from '../../base/collections.js';
import { type AnyFunction, apply, get, getTypeTag, promiseThen, SafePromise, set } from '../../base/primordials.js';
import { isFunction, isObject } from '../../base/values.js';
import { isPlainPromise } from './current-host.js';

export const PROMISIFY: symbol = Symbol.for('nodejs.util.promisify.custom');

type Settle = (value: unknown) => void;

/** Returns the callback that settles the promise as the builtin called `name` would. */
function createCallback(name: string, resolve: Settle, reject: Settle): AnyFunction {
  if (name === 'exists' || name === 'question' || isTimer(name)) return resolve;
  // `http2.connect` passes the session as the first argument, without an error before it.
  if (name === 'connect')
    return (first, value) => (getTypeTag(first) === '[object Error]' ? reject(first) : resolve(first ?? value));
  if (name !== 'exec' && name !== 'execFile') return (error, value) => (error ? reject(error) : resolve(value));
  return (error, stdout, stderr) => {
    if (!error) return resolve({ stdout, stderr });
    if (isObject(error)) {
      set(error, 'stdout', stdout ?? get(error, 'stdout'));
      set(error, 'stderr', stderr ?? get(error, 'stderr'));
    }
    return reject(error);
  };
}

function isEmitter(value: unknown): value is NodeJS.EventEmitter {
  return isObject(value) && isFunction(get(value, 'once'));
}

function isTimer(name: string): boolean {
  return name === 'setTimeout' || name === 'setImmediate';
}

/** Maps each promisified dummy to the dummy that it belongs to. */
const dummies = new SafeWeakMap<object, AnyFunction>();

export function getCallbackForm(value: unknown): AnyFunction | undefined {
  return isFunction(value) ? dummies.get(value) : undefined;
}

/** Returns a function that passes each call to `intercept` in callback form, and falls through to the promise form. */
export function createPromisifiedDummy(
  dummy: AnyFunction,
  original: AnyFunction,
  intercept: (real: AnyFunction, thisArg: unknown, args: unknown[]) => unknown,
): AnyFunction {
  const { name } = original;
  const promiseForm = function (this: unknown, ...given: unknown[]): unknown {
    let child: unknown;
    const promise = new SafePromise((resolve, reject) => {
      const callback = createCallback(name, resolve, reject);
      const args: unknown[] = isTimer(name) ? [callback] : [];
      forEach(given, (argument) => append(args, argument));
      if (!isTimer(name)) append(args, callback);
      const real = (): unknown => {
        const pending = apply(get(original, PROMISIFY), this, given) as object;
        resolve(pending);
        return get(pending, 'child');
      };
      const answer = intercept(real, this, args);
      if (isPlainPromise(answer)) promiseThen(answer, undefined, reject);
      else child = answer;
      if (name === 'connect' && isEmitter(answer)) answer.once('error', reject);
    });
    if (name === 'exec' || name === 'execFile') set(promise, 'child', child);
    return promise;
  };
  dummies.set(promiseForm, dummy);
  return promiseForm;
}
