import type { AnyValue, FakesOfObject, NoInference } from '../answers/inference.js';
import { withFakesBypassed } from '../base/bypass.js';
import { append, forEach, SafeMap, some } from '../base/collections.js';
import { dataDescriptor, define, getDescriptor } from '../base/descriptor.js';
import { isDouble, markDouble } from '../base/doubles.js';
import { badArgumentError, FakerError } from '../base/errors.js';
import { type AnyFunction, create, get, SafeProxy, SafeString, withNullPrototype } from '../base/primordials.js';
import { enumerableKeys, isPlain, isRecord } from '../base/values.js';
import { FAKE_FN_PROTOTYPE } from '../handles/mock-function.js';
import { isIntrospectionKey, isSpyApi } from '../hosts/frameworks/introspection.js';
import { DOUBLE_OPTIONS } from '../install/defaults.js';
import { isFakeOrAnswer, makeFakeFn, toFakeFn } from '../install/make-fake-fn.js';
import { readOptions } from '../install/options.js';
import { getUnnamedAnswer } from '../install/otherwise.js';
import type { FakeInstanceOptions, FakeObject } from '../types.js';

/**
 * Creates a test double for an interface or a client. In `fakes`, a function or `resolves(…)` becomes a `fakeFn`, and
 * an object that contains one becomes a nested double. Any other property is created at its first read, as both a
 * `fakeFn` and a nested double. Calling it uses `options.otherwise`, or else throws `DECLINED`.
 *
 * @example
 * const disk = fakeObject<typeof fs>({ promises: { readFile: resolves('text') } });
 * assert.equal(await disk.promises.readFile('a.txt'), 'text');
 * assert.throws(() => disk.promises.rm('a.txt'), { code: 'DECLINED' });
 */
export function fakeObject<Type extends object | null | undefined = AnyValue>(
  // As the value of an optional property, the type is inferred with `undefined` in it.
  fakes?: FakesOfObject<NoInference<NonNullable<Type>>>,
  options?: FakeInstanceOptions,
): [Type] extends [object] ? FakeObject<Type> : FakeObject<NonNullable<Type>>;
export function fakeObject(fakes: unknown = {}, options?: unknown): unknown {
  if (!isRecord(fakes)) throw badArgumentError('fakeObject()', 'its fakes as an object, like { name: fake }', fakes);
  const given = readOptions<FakeInstanceOptions>('fakeObject()', options, DOUBLE_OPTIONS);
  return withFakesBypassed(() => new DoubleFactory(given).create(fakes, ''));
}

const LABEL = 'fakeObject()';
/** Each double has a different function under this key, so that `toEqual` never finds two doubles equal. */
const IDENTITY = Symbol('double');

/** Creates one double and its nested doubles. A `prefix` is the path to an object, such as `'user.posts.'`. */
class DoubleFactory {
  /** Remembers the double for each object in `fakes`, because those objects may form a cycle. */
  private readonly doublesBySource: Map<object, object> = new SafeMap();

  constructor(private readonly options: FakeInstanceOptions) {}

  create(fakes: object, prefix: string): object {
    const double = markDouble(create(this.createLazyPrototype({}, prefix, () => double))) as object;
    this.doublesBySource.set(fakes, double);
    define(
      double,
      IDENTITY,
      dataDescriptor(function fakeObject() {}),
    );
    forEach(enumerableKeys(fakes), (key) =>
      define(double, key, dataDescriptor(this.createNamed(key, get(fakes, key), prefix + String(key)))),
    );
    return double;
  }

  private createNamed(key: PropertyKey, value: unknown, path: string): unknown {
    if (isFakeOrAnswer(value)) return toFakeFn(key, `${LABEL}.${path}`, value, this.options);
    return isLiteral(value) && containsFake(value)
      ? (this.doublesBySource.get(value) ?? this.create(value, `${path}.`))
      : value;
  }

  private createUnnamed(key: PropertyKey, path: string): AnyFunction {
    const base = this.createLazyPrototype(create(FAKE_FN_PROTOTYPE), `${path}.`, () => property);
    const property: AnyFunction = makeFakeFn(
      key,
      `${LABEL}.${path}`,
      getUnnamedAnswer(this.options, LABEL, path, key),
      this.options,
      base,
    );
    return property;
  }

  /**
   * Returns a prototype that adds a property to the double at its first read. Only the prototype is a Proxy, so the
   * double stays an ordinary object that any tool can change.
   */
  private createLazyPrototype(base: object, prefix: string, getDouble: () => object): object {
    const isMethod = 'call' in base;
    const read = (_: object, key: string | symbol, receiver: unknown): unknown => {
      if (key in base || isIntrospectionKey(key)) return get(base, key, receiver);
      if (isMethod && isSpyApi(prefix + SafeString(key))) throw notASpyError(prefix, String(key));
      const property = withFakesBypassed(() => this.createUnnamed(key, prefix + String(key)));
      if (define(getDouble(), key, dataDescriptor(property, true, false))) return property;
      // The double is frozen, so its prototype stores the property.
      define(base, key, dataDescriptor(property, true, false));
      return property;
    };
    return new SafeProxy(base, withNullPrototype({ get: read }));
  }
}

/** Returning `undefined` instead would let `assert.ok(!send.called)` pass after a call. */
function notASpyError(prefix: string, key: string): FakerError {
  const method = prefix.replace(/(\.and)?\.$/, '');
  return new FakerError(
    'INVALID_ARGUMENT',
    `${LABEL}.${method} is not a spy of Sinon or Jasmine, so it has no ${key}. Read its calls from ${method}.args, and ` +
      `set its result with ${method}.answer(). If the real object has a ${key}, name that property in fakeObject({ … }).`,
  );
}

function isLiteral(value: unknown): value is object {
  return isRecord(value) && isPlain(value) && !isDouble(value);
}

function containsFake(object: object): boolean {
  const seen = new SafeMap<object, true>().set(object, true);
  const objects = [object];
  return some(objects, (owner) =>
    some(enumerableKeys(owner), (key) => {
      const value = getDescriptor(owner, key)?.value;
      if (isLiteral(value) && !seen.has(value)) seen.set(append(objects, value), true);
      return isFakeOrAnswer(value);
    }),
  );
}
