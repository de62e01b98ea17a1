import type { Fixed, MembersFor } from '../answers/inference.js';
import { checkAnswer } from '../answers/signals.js';
import { forEach } from '../base/collections.js';
import { define, findDescriptor, holding } from '../base/descriptor.js';
import { badArgument } from '../base/errors.js';
import { create, hasOwn } from '../base/intrinsics.js';
import { originalOf } from '../base/original.js';
import { quietly } from '../base/quiet.js';
import { enumerableKeys, isClass, isFunction, isRecord } from '../base/values.js';
import { isGeneratorFunction } from '../hosts/index.js';
import { FN_OPTIONS, makeFakeFn } from './fake-fn.js';
import { membersOf } from './functions.js';
import { readOptions } from './options.js';
import { OTHERWISE, refusal } from './otherwise.js';
import type { FakeInstance, FakeInstanceOptions } from './types.js';

const OPTIONS = { ...FN_OPTIONS, otherwise: OTHERWISE };

/**
 * An instance of a class whose constructor has not run. Each method is a `fakeFn`: those named in `fakes` get their
 * fake, and the others `options.otherwise`, or else they throw `DECLINED`.
 *
 * @example
 * const stats = fakeInstance(fs.Stats, { isFile: true, size: 5 });
 * assert.deepEqual([stats.isFile(), stats.size, stats.isFile.args], [true, 5, [[]]]);
 */
export function fakeInstance<Instance extends object>(
  // biome-ignore lint/complexity/noBannedTypes: only this also takes a class whose constructor is private
  type: Function & { readonly prototype: Instance },
  fakes?: MembersFor<Fixed<Instance>>,
  options?: FakeInstanceOptions,
): FakeInstance<Instance>;
export function fakeInstance(type: unknown, fakes: unknown = {}, options?: unknown): unknown {
  if (!isFunction(type) || !isClass(type) || isGeneratorFunction(type)) {
    throw badArgument('fakeInstance()', 'a class (for an interface, write partial({ name: fakeFn() }))', type);
  }
  if (!isRecord(fakes)) throw badArgument('fakeInstance()', 'its fakes as an object, like { name: fake }', fakes);
  const given = readOptions<FakeInstanceOptions>('fakeInstance()', options, OPTIONS);
  const { name, prototype } = originalOf(type);
  const label = `fakeInstance(${name})`;
  const instance = create(prototype);
  const put = (key: PropertyKey, answer: unknown, isCalled: boolean, enumerable: boolean): void => {
    checkAnswer('fakeInstance()', answer);
    const value = isCalled ? makeFakeFn(key, `${label}.${String(key)}`, answer, given) : answer;
    define(instance, key, holding(value, true, enumerable));
  };
  const isMethod = (key: PropertyKey): boolean => isFunction(findDescriptor(prototype, key)?.value);

  quietly(() => {
    forEach(membersOf(prototype), ({ key }) => {
      if (hasOwn(fakes, key)) return;
      if (isMethod(key))
        put(key, hasOwn(given, 'otherwise') ? given.otherwise : refusal(() => label, String(key), ''), true, false);
      // A plain value hides an accessor, which would run real code.
      else if (findDescriptor(prototype, key)?.writable === undefined) put(key, undefined, false, false);
    });
    forEach(enumerableKeys(fakes), (key) =>
      put(key, fakes[key], isMethod(key) || isFunction(fakes[key]), !isMethod(key)),
    );
  });
  return instance;
}
