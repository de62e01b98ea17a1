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
 * A recorded function that stands on nothing, to hand in as a callback. It answers `undefined` unless it has a fake.
 * What the fake throws reaches the caller, and `PASS` or a miss throws `DECLINED`. It needs no restore.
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
 * With no other type, it has that of an implementation whose parameters have types.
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
