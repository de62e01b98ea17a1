// The types that the package exports, and those of its arguments.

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
 * What `fakeProps` and `fakeEnv` return, and `activeFakes` lists.
 *
 * @example
 * const env: Handle = fakeEnv({ CI: true });
 * env.restore();
 */
export interface Handle extends Disposable {
  /** Ends the fake. A second call does nothing. */
  restore(): void;
  readonly active: boolean;
  /** Says what was faked, like `faker(os, 'hostname')`. It never shows a value. */
  readonly label: string;
}

/**
 * What `faker` returns.
 *
 * @example
 * const host: FakeHandle<typeof os.hostname> = faker(os, 'hostname', 'build-box');
 * host.restore();
 */
export interface FakeHandle<Value = AnyValue, Target = unknown extends Value ? AnyValue : unknown, Use = Value>
  extends Handle,
    Recorded<Value, Target, Use> {
  /** The member as it is beneath this fake. */
  readonly original: OriginalOf<Value>;
  /**
   * A live view of the calls for the matchers of Jest and Vitest.
   * It is loosely typed, to pass for a mock function of either.
   */
  readonly spy: AnyValue;
}

/** What a handle and a `fakeFn` have in common. */
export interface Recorded<Value, Target, Use = Value> {
  /** Every call or read that reached this fake, in order. It stays readable after `restore()`. */
  readonly calls: Call<ArgsOf<Use>, ResultOf<Use>, ThisOf<Use, Target>>[];
  /** The argument list of each call. */
  readonly args: ArgsOf<Use>[];
  /** Forgets the calls so far. The fake stays. */
  clear(): void;
  /**
   * Puts another fake on top of this one, with the same record. If it declines, the earlier one is asked.
   * It ends like any fake, or with this one.
   */
  answer(fake: unknown extends Use ? unknown : FakeFor<Target, Use>): FakeHandle<Value, Target, Use>;
  /** Answers one call, ahead of any other answer. Several answer in the order given. */
  once(fake: unknown extends Use ? unknown : FakeFor<Target, Use>): this;
}

/**
 * What `fakeFn` returns.
 *
 * @example
 * const onSave: FakeFn<(name: string) => void> = fakeFn();
 */
export type FakeFn<Fn = AnyFn> = Fn & Recorded<Fn, unknown> & MockFunction<Fn>;

/** The record is loosely typed, to pass for that of Jest or Vitest. */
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
  /** Ends its answers, and forgets its calls. */
  mockReset(): this;
  mockRestore(): void;
  mockName(name: string): this;
  getMockName(): string;
  getMockImplementation(): AnyFn | undefined;
}

/**
 * What `fakeInstance` returns.
 *
 * @example
 * const names: FakeInstance<Set<string>> = fakeInstance(Set, { has: true });
 */
export type FakeInstance<Instance> = Instance & {
  readonly [Key in FunctionKey<Instance>]: Recorded<Instance[Key], Instance> & MockFunction<Instance[Key]>;
};

/**
 * What `fakeObject` returns.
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
  /** `false` keeps no calls. `'copy'` keeps their arguments as they were at the call. */
  record?: boolean | 'copy' | undefined;
}

export interface FakeInstanceOptions extends FakeFnOptions {
  /** The fake or the answer for the methods that are not named. */
  otherwise?: unknown;
}

/** What `fakeAll` returns. */
export interface FakeAllHandle<Target> extends Handle {
  readonly fakes: { readonly [Key in FunctionKey<Target>]: FakeHandle<Target[Key], Target> };
}

export interface FakeAllOptions extends Defaults {
  /** The fake or the answer for the functions that are not named. */
  otherwise?: unknown;
  /** Also the methods and statics of the classes that the target holds, and those of its objects, at any depth. */
  deep?: boolean | undefined;
}

/**
 * One call or read that reached a fake.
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
  /** `'original'` if this fake declined, and what lies beneath it answered. */
  readonly by: 'fake' | 'original';
  /** What the caller got. For an async call it is the promise. */
  readonly result?: Result;
  /** What the caller had thrown at it, or what the promise of an async fake was rejected with. */
  readonly error?: unknown;
  /** What the fake threw when it declined. */
  readonly declined?: unknown;
}

/**
 * The options of `faker`.
 *
 * @example
 * const options: FakerOptions = { strict: true, propagate: [TypeError] };
 */
export interface FakerOptions<On extends AccessKind | undefined = AccessKind | undefined> {
  /** The errors of the fake that reach the caller instead of being a decline. */
  propagate?: Propagate | undefined;
  /** A decline is a `FakerError`. */
  strict?: boolean | undefined;
  /** `false` keeps no calls. `'copy'` keeps their arguments as they were at the call. */
  record?: boolean | 'copy' | undefined;
  /** Ending the fake throws if nothing reached it, or if it raised a failed assertion or a `DECLINED`. */
  verify?: boolean | undefined;
  /**
   * Also reach the top-level variables in which the project's modules keep the function.
   * It needs the flag or a plugin.
   */
  copies?: boolean | undefined;
  /** What the fake stands for: each read, each assignment, or each call. Left out, the member's value decides. */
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
  /** Restoring also undoes every other change made to the target meanwhile. */
  snapshot?: boolean | undefined;
  /** Start from empty. Implies `snapshot`. */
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
