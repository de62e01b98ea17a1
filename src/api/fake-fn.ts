import type {
  AnyFn,
  AnyValue,
  Callable,
  Constant,
  FakeForFn,
  Implemented,
  IsUntyped,
  NoInference,
  Unannotated,
  Untyped,
} from '../answers/inference.js';
import { FN_OPTIONS } from '../install/defaults.js';
import { makeFakeFn } from '../install/make-fake-fn.js';
import { readOptions } from '../install/options.js';
import type { FakeFn, FakeFnOptions } from '../types.js';

/**
 * Creates a mock function to pass as an argument, like `jest.fn()`. Without a fake it returns `undefined`. It has no
 * original, so errors reach the caller and `PASS` throws `DECLINED`. It does not need to be restored.
 *
 * @example
 * const next = fakeFn();
 * next('done');
 * assert.deepEqual(next.args, [['done']]);
 */
export function fakeFn<Fn extends Callable | null | undefined = Untyped>(
  fake?: IsUntyped<NoInference<Fn>> extends true ? Constant<unknown> | Unannotated : FakeForFn<Fn>,
  options?: FakeFnOptions,
): FakeFn<Fn>;
/**
 * Creates a mock function that has the type of its implementation.
 *
 * @example
 * const double = fakeFn((count: number) => count * 2);
 */
export function fakeFn<Impl extends AnyFn | (new (...args: AnyValue[]) => unknown), _TakesNoTypeArgument>(
  fake: Impl,
  options?: FakeFnOptions,
): FakeFn<Implemented<Impl>>;
export function fakeFn(answer?: unknown, options?: unknown): unknown {
  return makeFakeFn('fakeFn', 'fakeFn()', answer, readOptions<FakeFnOptions>('fakeFn()', options, FN_OPTIONS));
}
