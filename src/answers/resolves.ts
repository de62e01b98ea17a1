import { SafeWeakMap } from '../base/collections.js';
import { promiseResolve } from '../base/primordials.js';
import { isThenable } from '../base/values.js';
import type { Resolves } from './inference.js';
import { Signal } from './signals.js';

const known = new SafeWeakMap<object, { value: unknown } | undefined>();

/**
 * The answer that gives the caller a promise of `value`.
 *
 * @example
 * using read = faker(fs.promises, 'readFile', resolves('text'));
 */
export function resolves<Value = void>(value: Value): Resolves<Awaited<Value>>;
export function resolves(): Resolves<void>;
export function resolves(value?: unknown): unknown {
  const isLater = value instanceof Signal || isThenable(value);
  const promise = isLater ? (async () => value)() : promiseResolve(value);
  known.set(promise, isLater ? undefined : { value });
  return promise;
}

/** The value of a promise that `resolves` made. To await it would leave a zone such as Angular's `fakeAsync`. */
export function resolvedValueOf(answer: object): { value: unknown } | undefined {
  return known.get(answer);
}

export function isResolves(value: object): boolean {
  return known.has(value);
}
