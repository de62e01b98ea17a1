import { SafeWeakMap } from '../base/collections.js';
import { promiseResolve } from '../base/primordials.js';
import { isThenable } from '../base/values.js';
import type { Resolves } from './inference.js';
import { Signal } from './signals.js';

const resolvedValues = new SafeWeakMap<object, { value: unknown } | undefined>();

/**
 * Makes the call return a promise that resolves to `value`.
 *
 * @example
 * using read = faker(fs.promises, 'readFile', resolves('text'));
 */
export function resolves<Value = void>(value: Value): Resolves<Awaited<Value>>;
export function resolves(): Resolves<void>;
export function resolves(value?: unknown): unknown {
  const needsAwait = value instanceof Signal || isThenable(value);
  const promise = needsAwait ? (async () => value)() : promiseResolve(value);
  resolvedValues.set(promise, needsAwait ? undefined : { value });
  return promise;
}

/**
 * Returns the value of a promise from `resolves()` without awaiting it. An `await` would escape from a zone such as
 * Angular's `fakeAsync`.
 */
export function getResolvedValue(answer: object): { value: unknown } | undefined {
  return resolvedValues.get(answer);
}

export function isResolves(value: object): boolean {
  return resolvedValues.has(value);
}
