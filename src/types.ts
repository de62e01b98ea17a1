// The public types, and the inference behind them. This is the only file with loose types.
// biome-ignore-all lint/suspicious/noExplicitAny: only `any` lets a pattern fit every signature

import type { Signal } from './answers/signals.js';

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
export interface FakeHandle<Member = unknown, Target = unknown> extends Handle {
  /** The member as it is beneath this fake. */
  readonly original: IsFunction<Member> extends true ? NonNullable<Member> : Member;
  /** Every call or read that reached this fake, in order. It stays readable after `restore()`. */
  readonly calls: Call<ArgsOf<Member>, ResultOf<Member>, ThisOf<Member, Target>>[];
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
export interface FakerOptions {
  /** The errors of the fake that reach the caller instead of being a decline. */
  propagate?: boolean | readonly (abstract new (...args: any) => unknown)[] | ((error: any) => unknown) | undefined;
  /** A decline is a `FakerError`. */
  strict?: boolean | undefined;
  /** `false` keeps no calls. */
  record?: boolean | undefined;
}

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

export type Callable = ((...args: any) => unknown) | (abstract new (...args: any) => unknown);
type IsAny<Type> = 0 extends 1 & Type ? true : false;
type IsFunction<Member> = [NonNullable<Member>] extends [never]
  ? false
  : IsAny<Member> extends true
    ? false
    : [NonNullable<Member>] extends [Callable]
      ? true
      : false;

/**
 * `infer` sees only the last overload. An intersection with the signatures found so far moves those
 * to the front, which uncovers the next one. `Depth` ends the search where generics hide its end.
 */
type Overloads<Fn, Found = unknown, Depth extends 0[] = []> = Depth['length'] extends 32
  ? never
  : Fn extends (...args: infer Args) => infer Result
    ? Found extends Fn
      ? never
      : [Args, Result] | Overloads<Found & Fn, Found & ((...args: Args) => Result), [...Depth, 0]>
    : never;

type Constructors<Fn> = Fn extends {
  new (...args: infer A): infer R;
  new (...args: infer B): infer S;
  new (...args: infer C): infer T;
  new (...args: infer D): infer U;
}
  ? [A, R] | [B, S] | [C, T] | [D, U]
  : Fn extends abstract new (
        ...args: infer Args
      ) => infer Instance
    ? [Args, Instance]
    : never;

/** A union of `[args, result]`, one for each way to use the member. A value has one: the read. */
type Signatures<Member> =
  IsAny<Member> extends true
    ? [any[], any]
    : IsFunction<Member> extends true
      ? Overloads<NonNullable<Member>> | Constructors<NonNullable<Member>>
      : [[], Member];

type ArgsOf<Member> = Signatures<Member> extends [infer Args extends unknown[], unknown] ? Args : never;
type ResultOf<Member> = Signatures<Member> extends [unknown, infer Result] ? Result : never;
type ThisOf<Member, Target> =
  unknown extends ThisParameterType<NonNullable<Member>> ? Target : ThisParameterType<NonNullable<Member>>;

type IsUnion<Type, Whole = Type> = Type extends unknown ? ([Whole] extends [Type] ? false : true) : never;
type At<Args extends unknown[], Index extends number> = Args extends unknown
  ? `${Index}` extends keyof Args
    ? Args[Index]
    : number extends Args['length']
      ? Args[number]
      : undefined
  : never;

/** The overloads as one parameter list, since a union of lists rejects a fake that takes fewer. */
type Parameters<Args extends unknown[]> =
  true extends IsUnion<Args> ? [At<Args, 0>, At<Args, 1>, At<Args, 2>, At<Args, 3>, At<Args, 4>, At<Args, 5>] : Args;

type Order = Signal<'pass'> | Signal<'throws'>;

/** Where the original gives a promise, a fake may also settle with an order, or use `rejects`. */
export type Answer<Result> =
  | Result
  | Order
  | (unknown extends Result
      ? never
      : Result extends PromiseLike<infer Value>
        ? Promise<Value | Order | Signal<'rejects'>> | Signal<'rejects'>
        : never);

/** Declared as a method, whose parameters may be narrowed to those of one overload. */
type FakeFunction<This, Args extends unknown[], Result> = { fake(this: This, ...args: Args): Result }['fake'];

/** A function is always a fake, so it cannot be a constant answer. */
type Constant<Result> = unknown extends Result
  ? string | number | boolean | bigint | symbol | null | undefined | (object & { call?: never })
  : Exclude<Result, Callable>;

export type Choice<This, Args extends unknown[], Result> = FakeFunction<This, Args, Result> | Constant<Result>;

export type FakeFor<Target, Member> =
  | Choice<ThisOf<Member, Target>, Parameters<ArgsOf<Member>>, Answer<ResultOf<Member>>>
  | (Constructors<NonNullable<Member>> extends infer Made extends [any[], unknown]
      ? [Made] extends [never]
        ? never
        : new (
            ...args: any
          ) => Made[1]
      : never);

export interface Matcher<Value = unknown> {
  asymmetricMatch(value: Value): boolean;
}

type Pattern<Value> =
  | Value
  | Matcher<any>
  | (Value extends Callable ? never : Value extends object ? { [Key in keyof Value]: Pattern<Value[Key]> } : never);

export type Table<Args extends unknown[], Entry> =
  | readonly (readonly [args: Readonly<{ [Index in keyof Args]?: Pattern<Args[Index]> }>, answer: Entry])[]
  | ReadonlyMap<Args[0], Entry>
  | { readonly [key: string | symbol]: Entry };

type Removal = Signal<'remove'>;

export type Props<Target> = { [Key in keyof Target]?: Target[Key] | Removal } & { [key: PropertyKey]: unknown };

export type MapValues<Key, Value> =
  ReadonlyMap<Key, Value | Removal> | (Key extends string | symbol ? { [Name in Key]?: Value | Removal } : never);

type Variable = string | number | boolean | bigint | null | undefined | Removal;
export type Variables<Given> = ReadonlyMap<string, Variable> | (object & { [Name in keyof Given]: Variable });

export type Settled<Result> = Result extends PromiseLike<unknown> ? Promise<Awaited<Result>> : Result;

export interface Decorator {
  <Subject extends Callable>(subject: Subject, context?: DecoratorContext): Subject;
  <Method>(
    holder: object,
    name: string | symbol,
    descriptor: TypedPropertyDescriptor<Method>,
  ): TypedPropertyDescriptor<Method>;
}

export interface Hooks {
  beforeEach(hook: () => void): unknown;
  afterEach(hook: () => void): unknown;
}
