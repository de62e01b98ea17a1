import type { InstanceOf, NoInference, PropertiesFor } from '../answers/inference.js';
import { isResolves } from '../answers/resolves.js';
import { withFakesBypassed } from '../base/bypass.js';
import { forEach } from '../base/collections.js';
import { dataDescriptor, define, findDescriptor, withTemporaryValue } from '../base/descriptor.js';
import { markDouble } from '../base/doubles.js';
import { badArgumentError, FakerError } from '../base/errors.js';
import { getOriginal } from '../base/original.js';
import { type AnyFunction, bind, create, get, hasOwn } from '../base/primordials.js';
import { enumerableKeys, isClass, isFunction, isObject, isRecord } from '../base/values.js';
import { returnThis } from '../handles/mock-function.js';
import { isPrinterKey } from '../hosts/frameworks/introspection.js';
import { isGeneratorFunction } from '../hosts/runtime/current-host.js';
import { DOUBLE_OPTIONS } from '../install/defaults.js';
import { listProperties } from '../install/list-properties.js';
import { isFakeOrAnswer, toFakeFn } from '../install/make-fake-fn.js';
import { readOptions } from '../install/options.js';
import { getUnnamedAnswer } from '../install/otherwise.js';
import type { FakeInstance, FakeInstanceOptions } from '../types.js';

/**
 * Creates an instance of a class without running its constructor. Each method is a `fakeFn`. The methods named in
 * `fakes` get those fakes. The other methods use `options.otherwise`, or else throw `DECLINED`.
 *
 * @example
 * const stats = fakeInstance(fs.Stats, { isFile: true, size: 5 });
 * assert.deepEqual([stats.isFile(), stats.size, stats.isFile.args], [true, 5, [[]]]);
 */
export function fakeInstance<Instance extends object, Type = unknown>(
  // biome-ignore lint/complexity/noBannedTypes: only this also takes a class whose constructor is private
  type: Type & Function & { readonly prototype: Instance },
  fakes?: PropertiesFor<NoInference<InstanceOf<Type, Instance>>>,
  options?: FakeInstanceOptions,
): FakeInstance<InstanceOf<Type, Instance>>;
export function fakeInstance(type: unknown, fakes: unknown = {}, options?: unknown): unknown {
  if (!isFunction(type) || !isClass(type) || isGeneratorFunction(type)) {
    throw badArgumentError('fakeInstance()', 'a class (for an interface, use fakeObject() or partial())', type);
  }
  if (!isRecord(fakes)) throw badArgumentError('fakeInstance()', 'its fakes as an object, like { name: fake }', fakes);
  const given = readOptions<FakeInstanceOptions>('fakeInstance()', options, DOUBLE_OPTIONS);
  const { name, prototype } = getOriginal(type);
  const label = `fakeInstance(${name})`;
  const instance = markDouble(create(prototype));
  const isMethod = (key: PropertyKey): boolean => isFunction(findDescriptor(prototype, key)?.value);
  const createMethod = (key: PropertyKey, answer: unknown): unknown =>
    toFakeFn(key, `${label}.${String(key)}`, answer, given);

  withFakesBypassed(() => {
    forEach(listProperties(prototype), ({ key }) => {
      if (hasOwn(fakes, key)) return;
      // An accessor would run real code, so the instance shadows it with `undefined`.
      const isHidden = isPrinterKey(key) || findDescriptor(prototype, key)?.writable === undefined;
      if (!isHidden && !isMethod(key)) return;
      const answer = getImplicitAnswer(key, label, given) ?? getUnnamedAnswer(given, label, String(key), key);
      define(instance, key, dataDescriptor(isHidden ? undefined : createMethod(key, answer), true, false));
    });
    forEach(enumerableKeys(fakes), (key) => {
      const value = isMethod(key) || isFakeOrAnswer(fakes[key]) ? createMethod(key, fakes[key]) : fakes[key];
      if (!isMethod(key) && isObject(fakes[key]) && isResolves(fakes[key])) makeAwaitable(value as object, fakes[key]);
      define(instance, key, dataDescriptor(value, true, !isMethod(key)));
    });
  });
  return instance;
}

/** The prototype cannot tell whether `ready: resolves(x)` is a field that holds a promise or an abstract method. */
function makeAwaitable(fn: object, promise: object): void {
  forEach(['then', 'catch', 'finally'], (name) =>
    define(fn, name, dataDescriptor(bind(get(promise, name), promise), true, false)),
  );
}

/** Returns a harmless result for the methods that JavaScript calls implicitly, such as `toString` and `then`. */
function getImplicitAnswer(key: PropertyKey, label: string, options: FakeInstanceOptions): unknown {
  if (key === 'toString') return label;
  if (key === 'valueOf' || key === 'toJSON') return returnThis;
  if (key !== 'then') return undefined;
  // With `otherwise`, the instance is probably a query chain.
  // Awaiting it must not silently give the chain as its result.
  return hasOwn(options, 'otherwise') ? createRejectingThen(label) : resolveToSelf;
}

function resolveToSelf(this: object, settle: (value: unknown) => unknown): void {
  withTemporaryValue(this, 'then', undefined, () => settle(this));
}

function createRejectingThen(label: string): AnyFunction {
  return () => {
    const fix = 'To set the result of await, add then to the fakes: { then: (resolve) => resolve(rows) }.';
    throw new FakerError('DECLINED', `${label} was awaited, but the option otherwise does not apply to then. ${fix}`);
  };
}
