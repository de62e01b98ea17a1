import { SafeWeakMap } from '../base/collections.js';
import { resolve } from '../base/intrinsics.js';
import { isThenable } from '../base/values.js';
import { Signal } from './signals.js';

const known = new SafeWeakMap<object, { value: unknown }>();

/**
 * The answer that gives the caller a promise of `value`.
 *
 * @example
 * using read = faker(fs.promises, 'readFile', resolves('text'));
 */
export function resolves<Value = void>(value: Value): Promise<Awaited<Value>>;
export function resolves(): Promise<void>;
export function resolves(value?: unknown): Promise<unknown> {
  if (value instanceof Signal || isThenable(value)) return (async () => value)();
  const promise = resolve(value);
  known.set(promise, { value });
  return promise;
}

/** The value of a promise that `resolves` made. To await it would leave a zone such as Angular's `fakeAsync`. */
export function resolvedValueOf(answer: object): { value: unknown } | undefined {
  return known.get(answer);
}
