import type {
  AnyFn,
  Callable,
  Constant,
  FakeForFn,
  Fixed,
  Implemented,
  IsUntyped,
  Loose,
  Unannotated,
  Untyped,
} from '../answers/inference.js';
import { isResolves } from '../answers/resolves.js';
import { checkAnswer, Signal } from '../answers/signals.js';
import { define, holding } from '../base/descriptor.js';
import { type AnyFunction, construct, ownKeys, setPrototypeOf, toText } from '../base/intrinsics.js';
import { isClass, isFunction, isObject } from '../base/values.js';
import { withoutProxy } from '../core/calls/dummy.js';
import { Fake, type Settings } from '../core/calls/fake.js';
import { Installation } from '../core/layers/installation.js';
import { Nowhere } from '../core/places/nowhere.js';
import { FakerHandle, putOn } from '../handles/faker-handle.js';
import { listLog, logsOfFunctions } from '../handles/loose-logs.js';
import { asMockFunction, FAKE_FN_PROTOTYPE } from '../handles/mock-function.js';
import { USUAL_CONVENTIONS } from './components.js';
import { SHARED_OPTIONS, settingsFor } from './configure.js';
import { fakeOn } from './install.js';
import { readOptions } from './options.js';
import type { FakeFn, FakeFnOptions } from './types.js';

export const FN_OPTIONS = { record: SHARED_OPTIONS.record };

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
  fake?: IsUntyped<Fixed<Fn>> extends true ? Constant<unknown> | Unannotated : FakeForFn<Fn>,
  options?: FakeFnOptions,
): FakeFn<Fn>;
/**
 * With no other type, it has that of an implementation whose parameters have types.
 *
 * @example
 * const double = fakeFn((count: number) => count * 2);
 */
export function fakeFn<Impl extends AnyFn | (new (...args: Loose[]) => unknown), _TakesNoTypeArgument>(
  fake: Impl,
  options?: FakeFnOptions,
): FakeFn<Implemented<Impl>>;
export function fakeFn(answer?: unknown, options?: unknown): unknown {
  return makeFakeFn('fakeFn', 'fakeFn()', answer, readOptions<FakeFnOptions>('fakeFn()', options, FN_OPTIONS));
}

/** As with `jest.fn(class {})`, an instance also inherits whatever the test has put on the prototype of the `fakeFn`. */
function constructAlone(fake: unknown, args: unknown[], original: AnyFunction, newTarget: AnyFunction): unknown {
  const isExtended = newTarget === original && ownKeys(original.prototype).length > 1;
  if (!isExtended || !isFunction(fake) || !isClass(fake))
    return USUAL_CONVENTIONS.construct(fake, args, original, newTarget);
  setPrototypeOf(original.prototype, fake.prototype);
  return construct(fake, args, original);
}

const ALONE: Settings = {
  record: true,
  ignores: undefined,
  conventions: {
    ...USUAL_CONVENTIONS,
    construct: constructAlone,
    // A static of a fake class, such as `EventEmitter.once`, must not hide a method of the `fakeFn`.
    ownerOfStatic: (fake, key, original) =>
      key in FAKE_FN_PROTOTYPE && !(key in Function.prototype)
        ? undefined
        : USUAL_CONVENTIONS.ownerOfStatic(fake, key, original),
  },
  propagate: true,
  strict: true,
  verify: false,
  copies: false,
  on: 'call',
  meetsOwnCalls: true,
  standsAlone: true,
};

/**
 * A dummy over a function that does nothing, which only the library's own calls ever reach.
 * `base` is where a read of any member that it lacks ends up.
 */
export function makeFakeFn(
  key: PropertyKey,
  label: string,
  answer: unknown,
  { record }: FakeFnOptions,
  base = FAKE_FN_PROTOTYPE,
): AnyFunction {
  checkAnswer(label, answer);
  const fake = new Fake(answer, { ...ALONE, record: record ?? settingsFor(undefined).record }, key, () => label);
  function nothing(): void {}
  // Express, Mocha and others tell one kind of callback from another by its length.
  define(nothing, 'length', holding(isFunction(answer) ? answer.length : 0, false, false));
  define(nothing, 'name', holding(toText(key), false, false));

  const place = new Nowhere(nothing);
  const put = fakeOn([place], nothing, key);
  const installation = new Installation(undefined);
  const handle = new FakerHandle(installation.run(() => putOn(installation, fake, put)));
  const fn = withoutProxy(place.read()?.value as AnyFunction);
  setPrototypeOf(nothing, base);
  logsOfFunctions.set(fn, listLog(fake.log));
  return asMockFunction(fn, FakerHandle.controlsOf(handle));
}

/** Whether a member of a double that is given `value` is one to call. */
export function isFakeOrAnswer(value: unknown): boolean {
  return isFunction(value) || value instanceof Signal || (isObject(value) && isResolves(value));
}

/** One that is a `fakeFn` already is kept, with its record and its members. */
export function asFakeFn(key: PropertyKey, label: string, answer: unknown, options: FakeFnOptions): unknown {
  return logsOfFunctions.has(answer as object) ? answer : makeFakeFn(key, label, answer, options);
}
