import type { AnyFn, FakeForFn } from '../answers/inference.js';
import { checkAnswer } from '../answers/signals.js';
import { forEach } from '../base/collections.js';
import { define, holding, serving } from '../base/descriptor.js';
import { type AnyFunction, get } from '../base/intrinsics.js';
import { isFunction } from '../base/values.js';
import { Fake } from '../core/calls/fake.js';
import { Installation } from '../core/layers/installation.js';
import { Nowhere } from '../core/places/nowhere.js';
import { FakerHandle } from '../handles/faker-handle.js';
import { asMockFunction } from '../handles/mock-state.js';
import { SHARED_OPTIONS, withDefaults } from './configure.js';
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
export function fakeFn<Fn extends AnyFn | null | undefined = AnyFn>(
  fake?: FakeForFn<Fn>,
  options?: FakeFnOptions,
): FakeFn<Fn>;
export function fakeFn(answer?: unknown, options?: unknown): unknown {
  checkAnswer('fakeFn()', answer);
  return makeFakeFn('fakeFn', 'fakeFn()', answer, readOptions<FakeFnOptions>('fakeFn()', options, FN_OPTIONS));
}

/** A dummy over a function that does nothing, which only the library's own calls ever reach. */
export function makeFakeFn(key: PropertyKey, label: string, answer: unknown, { record }: FakeFnOptions): AnyFunction {
  const settings = withDefaults({ record, propagate: true, strict: true, verify: false, copies: false, on: 'call' });
  const fake = new Fake(answer, settings, key, () => label);
  fake.standsAlone = true;
  function nothing(): void {}
  // Express, Mocha and others tell one kind of callback from another by its length.
  define(nothing, 'length', holding(isFunction(answer) ? answer.length : 0, false, false));
  define(nothing, 'name', holding(String(key), false, false));

  const place = new Nowhere(asMockFunction(nothing, fake), key);
  const put = fakeOn([place], nothing, key);
  const installation = new Installation(undefined);
  const handle = new FakerHandle({ installation, fake, put, beneath: installation.run(() => put(installation, fake)) });
  forEach(['calls', 'args', 'clear', 'answer'], (name) =>
    define(
      nothing,
      name,
      serving(() => get(handle, name), undefined, false),
    ),
  );
  return place.read()?.value as AnyFunction;
}
