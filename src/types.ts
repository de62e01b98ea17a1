// The types of the public API.

import type {
  AnyFn,
  AnyValue,
  ArgsOf,
  Callable,
  FakeFor,
  FunctionKey,
  Implementation,
  OriginalOf,
  PlainData,
  Resolved,
  ResultOf,
  Returned,
  ThisOf,
} from './answers/inference.js';
import type { AccessKind, Propagate } from './core/calls/fake.js';

/**
 * The handle that `fakeProps` and `fakeEnv` return, and that `activeFakes` lists.
 *
 * @example
 * const env: Handle = fakeEnv({ CI: true });
 * env.restore();
 */
export interface Handle extends Disposable {
  /** Restores the original. A second call does nothing. */
  restore(): void;
  readonly active: boolean;
  /** Describes what was faked, like `faker(os, 'hostname')`. It never includes a value. */
  readonly label: string;
}

/**
 * The handle that `faker` returns.
 *
 * @example
 * const host: FakeHandle<typeof os.hostname> = faker(os, 'hostname', 'build-box');
 * host.restore();
 */
export interface FakeHandle<Value = AnyValue, Target = unknown extends Value ? AnyValue : unknown, Use = Value>
  extends Handle,
    Recorded<Value, Target, Use> {
  /** The property as it would be without this fake. Older fakes still apply. */
  readonly original: OriginalOf<Value>;
  /**
   * A live view of the calls, for the matchers of Jest and Vitest.
   * Its type is loose, so that both accept it as a mock function.
   */
  readonly spy: AnyValue;
}

/** The call history and the methods that a handle and a `fakeFn` share. */
export interface Recorded<Value, Target, Use = Value> {
  /** Every call or read that this fake intercepted, in order. It stays readable after `restore()`. */
  readonly calls: Call<ArgsOf<Use>, ResultOf<Use>, ThisOf<Use, Target>>[];
  /** The argument list of each call. */
  readonly args: ArgsOf<Use>[];
  /** Clears the call history. The fake stays in place. */
  clear(): void;
  /**
   * Adds a newer fake that shares this call history. If the newer fake falls through, this one is tried next. It is
   * restored like any other fake, or together with this one.
   */
  answer(fake: unknown extends Use ? unknown : FakeFor<Target, Use>): FakeHandle<Value, Target, Use>;
  /** Handles the next call only. Several `once` answers are used in the order given. */
  once(fake: unknown extends Use ? unknown : FakeFor<Target, Use>): this;
}

/**
 * The mock function that `fakeFn` returns.
 *
 * @example
 * const onSave: FakeFn<(name: string) => void> = fakeFn();
 */
export type FakeFn<Fn = AnyFn> = Fn & Recorded<Fn, unknown> & MockFunction<Fn>;

/** `mock` is loosely typed, so that it is compatible with the types of both Jest and Vitest. */
interface MockFunction<Fn> {
  readonly mock: AnyValue;
  mockImplementation(implementation?: Implementation<Fn>): this;
  mockImplementationOnce(implementation?: Implementation<Fn>): this;
  mockReturnValue(value: Returned<Fn>): this;
  mockReturnValueOnce(value: Returned<Fn>): this;
  mockResolvedValue(value: Resolved<Fn>): this;
  mockResolvedValueOnce(value: Resolved<Fn>): this;
  mockRejectedValue(error: unknown): this;
  mockRejectedValueOnce(error: unknown): this;
  mockReturnThis(): this;
  mockClear(): this;
  /** Removes the answers that were added since it was created, and clears the call history. */
  mockReset(): this;
  mockRestore(): void;
  mockName(name: string): this;
  getMockName(): string;
  getMockImplementation(): AnyFn | undefined;
}

/**
 * The double that `fakeInstance` returns.
 *
 * @example
 * const names: FakeInstance<Set<string>> = fakeInstance(Set, { has: true });
 */
export type FakeInstance<Instance> = Instance & {
  readonly [Key in FunctionKey<Instance>]: Recorded<Instance[Key], Instance> & MockFunction<Instance[Key]>;
};

/**
 * The double that `fakeObject` returns.
 *
 * @example
 * const system: FakeObject<typeof os> = fakeObject({ hostname: () => 'build-box' });
 */
export type FakeObject<Type> = 0 extends 1 & Type ? AnyValue : Type & DoubleProperties<Type>;

type DoubleProperties<Type> = { [Key in keyof Type]-?: DoubleProperty<Type, Type[Key], NonNullable<Type[Key]>> };

type DoubleProperty<Owner, Value, Present> = [Present] extends [never]
  ? unknown
  : [Present] extends [Callable]
    ? Recorded<Present, Owner> & MockFunction<Present> & DoubleProperties<Present>
    : [Present] extends [PlainData]
      ? Value
      : DoubleProperties<Present>;

export interface EachOptions {
  /** Also calls `clearAll()` before each test. */
  clear?: boolean | undefined;
}

export interface FakeFnOptions {
  /** `false` records no calls. `'copy'` records a deep clone of the arguments. */
  record?: boolean | 'copy' | undefined;
}

export interface FakeInstanceOptions extends FakeFnOptions {
  /** The fake or the return value for methods that are not named. */
  otherwise?: unknown;
}

/** The handle that `fakeAll` returns. */
export interface FakeAllHandle<Target> extends Handle {
  readonly fakes: { readonly [Key in FunctionKey<Target>]: FakeHandle<Target[Key], Target> };
}

export interface FakeAllOptions extends Defaults {
  /** The fake or the return value for functions that are not named. */
  otherwise?: unknown;
  /** Also fakes the methods and statics of nested classes, and the functions of nested objects, at any depth. */
  deep?: boolean | undefined;
}

/**
 * One call or read that a fake intercepted.
 *
 * @example
 * using host = faker(os, 'hostname', PASS);
 * os.hostname();
 * const last: Call | undefined = host.calls.at(-1);
 * assert.equal(last?.by, 'original');
 */
export interface Call<Args = unknown[], Result = unknown, This = unknown> {
  readonly args: Args;
  readonly thisArg: This;
  /** `'original'` if this fake fell through, so that an older fake or the original handled the call. */
  readonly by: 'fake' | 'original';
  /** The value that the caller got. For an async call it is the promise. */
  readonly result?: Result;
  /** The error that the caller got, either thrown or as the rejection of an async fake. */
  readonly error?: unknown;
  /** The error that the fake threw, if that made the call fall through. */
  readonly declined?: unknown;
}

/**
 * The options of `faker`.
 *
 * @example
 * const options: FakerOptions = { strict: true, propagate: [TypeError] };
 */
export interface FakerOptions<On extends AccessKind | undefined = AccessKind | undefined> {
  /** The errors of the fake that reach the caller instead of falling through. */
  propagate?: Propagate | undefined;
  /** Throws a `FakerError` instead of falling through. */
  strict?: boolean | undefined;
  /** `false` records no calls. `'copy'` records a deep clone of the arguments. */
  record?: boolean | 'copy' | undefined;
  /** Makes the restore throw if the fake was never called, or if it threw a failed assertion or `DECLINED`. */
  verify?: boolean | undefined;
  /**
   * Also fakes references that project modules have captured in top-level variables, as in `const { exec } =
   * require(…)`. It needs `--import fakethrough/register` or a plugin.
   */
  copies?: boolean | undefined;
  /**
   * Makes the fake intercept reads, assignments or calls. By default it intercepts calls of a function, and else reads.
   */
  on?: On;
}

/** The options that `configure` sets. */
export type Defaults = Omit<FakerOptions, 'on'>;

/**
 * The options of `fakeProps` and `fakeEnv`.
 *
 * @example
 * const options: PropsOptions = { clear: true };
 */
export interface PropsOptions {
  /** Makes the restore also undo every other change made to the target in the meantime. */
  snapshot?: boolean | undefined;
  /** Starts with an empty target. Implies `snapshot`. */
  clear?: boolean | undefined;
}

export interface Decorator {
  <Subject extends Callable>(subject: Subject, context?: DecoratorContext): Subject;
  <Method>(
    owner: object,
    name: string | symbol,
    descriptor: TypedPropertyDescriptor<Method>,
  ): TypedPropertyDescriptor<Method>;
}

/** The runner's function for a hook, or the array for that hook in Mocha's `mochaHooks`. */
export type Hook = { add(callback: () => void): unknown }['add'] | unknown[];

export interface Hooks {
  beforeEach: Hook;
  afterEach: Hook;
}
