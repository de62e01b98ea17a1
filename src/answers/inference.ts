// How the type of a member becomes the type of its fake. This is the only file with loose types.
// biome-ignore-all lint/suspicious/noExplicitAny: only `any` lets a pattern fit every signature

import type { Signal } from './signals.js';

export type AnyValue = any;
export type Callable = ((...args: any) => unknown) | (abstract new (...args: any) => unknown);

export type AnyFn = (...args: any[]) => any;

/** Keeps a type from being inferred at this position. TypeScript 5.2 has no `NoInfer`. */
export type NoInference<Type> = [Type][Type extends unknown ? 0 : never];

// One `infer` sees only the last overload, and a pattern with many sees as many. TypeScript 5.2
// wants as many signatures as the pattern has, so the member is padded, and the padding taken out.
// biome-ignore format: a table
interface OverloadPadding {
  (_: never): 1; (_: never): 2; (_: never): 3; (_: never): 4; (_: never): 5; (_: never): 6;
  (_: never): 7; (_: never): 8; (_: never): 9; (_: never): 10; (_: never): 11; (_: never): 12;
  new (_: never): 1; new (_: never): 2; new (_: never): 3; new (_: never): 4;
}

// biome-ignore format: a table
type Overloads<Fn> = OverloadPadding & Fn extends {
  (...args: infer A0): infer R0; (...args: infer A1): infer R1; (...args: infer A2): infer R2;
  (...args: infer A3): infer R3; (...args: infer A4): infer R4; (...args: infer A5): infer R5;
  (...args: infer A6): infer R6; (...args: infer A7): infer R7; (...args: infer A8): infer R8;
  (...args: infer A9): infer R9; (...args: infer AA): infer RA; (...args: infer AB): infer RB;
  new (...args: infer B0): infer S0; new (...args: infer B1): infer S1;
  new (...args: infer B2): infer S2; new (...args: infer B3): infer S3;
} ? | [A0, R0] | [A1, R1] | [A2, R2] | [A3, R3] | [A4, R4] | [A5, R5] | [A6, R6] | [A7, R7]
    | [A8, R8] | [A9, R9] | [AA, RA] | [AB, RB] | [B0, S0] | [B1, S1] | [B2, S2] | [B3, S3]
  // A generic signature whose result depends on its arguments fits only a pattern with one signature.
  : Fn extends (...args: infer Args) => infer Result ? [Args, Result]
  : Fn extends abstract new (...args: infer Args) => infer Instance ? [Args, Instance] : never;

/** A union of `[args, result]`, one for each way to use the member. A value has one: the read. */
type Signatures<Value, Fn = NonNullable<Value>> = unknown extends Value
  ? [any[], any]
  : [Fn] extends [never]
    ? [[], Value]
    : [Fn] extends [Callable]
      ? Exclude<Overloads<Fn>, [[never], unknown]>
      : [[], Value];

type ArgsIn<Signature> = Signature extends [infer Args extends unknown[], unknown] ? Args : never;
type ResultIn<Signature> = Signature extends [unknown, infer Result] ? Result : never;

export type ArgsOf<Value> = ArgsIn<Signatures<Value>>;
export type ResultOf<Value> = ResultIn<Signatures<Value>>;
export type ThisOf<Value, Target, This = ThisParameterType<NonNullable<Value>>> = unknown extends This ? Target : This;
export type OriginalOf<Value> = [NonNullable<Value>] extends [Callable] ? NonNullable<Value> : Value;

type IsUnion<Type, Whole = Type> = Type extends unknown ? ([Whole] extends [Type] ? false : true) : never;
type ArgumentAt<Args extends unknown[], Index extends number> = Args extends unknown
  ? `${Index}` extends keyof Args
    ? Args[Index]
    : number extends Args['length']
      ? Args[number]
      : undefined
  : never;

/** The overloads as one list of parameters, since a union of lists rejects a fake that takes fewer. */
type MergedArgs<Args extends unknown[]> =
  true extends IsUnion<Args>
    ? [
        ArgumentAt<Args, 0>,
        ArgumentAt<Args, 1>,
        ArgumentAt<Args, 2>,
        ArgumentAt<Args, 3>,
        ArgumentAt<Args, 4>,
        ArgumentAt<Args, 5>,
      ]
    : Args;

type PassOrThrows = Signal<'pass'> | Signal<'throws'>;
type Promised<Result> = Result extends PromiseLike<infer Value> ? [Value] : never;
type AsyncAnswer<Value extends [unknown]> = [Value] extends [never]
  ? never
  : Promise<Value[0] | PassOrThrows | Signal<'rejects'>> | Signal<'rejects'>;

/** Where the original gives a promise, a fake may also settle with a signal. Where it gives nothing, anything goes. */
// biome-ignore lint/suspicious/noConfusingVoidType: this tests for `void` itself
type Answer<Result> = [void] extends [Result] ? unknown : Result | PassOrThrows | AsyncAnswer<Promised<Result>>;

/** Declared as a method, whose parameters may be narrowed to those of one overload. */
type FakeFunction<This, Args extends unknown[], Result> = { fake(this: This, ...args: Args): Result }['fake'];

/** A class is a fake where its instances are answers. */
type FakeClass<Result> = new (...args: any) => Exclude<Result, string | number | boolean | null | undefined>;

/** A function is always a fake, so it cannot be a constant answer. */
export type Constant<Result> = unknown extends Result
  ? string | number | boolean | bigint | symbol | null | undefined | { [key: string]: any; call?: never }
  : Exclude<Result, Callable>;

/** The result comes first, since the compiler's messages show these in order. */
export type FakeOrAnswer<Result, Args extends unknown[], This> =
  FakeFunction<This, Args, Result> | FakeClass<Result> | Constant<Result>;

/**
 * Tells an entry of a builder, such as `partial(…)`, what is expected of it.
 * Nothing is inferred from the entry through this.
 */
export type EntryHint<Result, Args extends unknown[], This> = [FakeOrAnswer<Result, Args, This>][Args extends unknown
  ? 0
  : never];

/** The type of an exported `const` is its one value. A test may give it any value of that kind. */
type Widened<Value> =
  true extends IsUnion<Value>
    ? Value
    : Value extends string
      ? string
      : Value extends number
        ? number
        : Value extends boolean
          ? boolean
          : Value extends bigint
            ? bigint
            : Value;

export type FakeFor<Target, Value> = NoInference<
  FakeOrAnswer<Answer<ResultOf<Widened<Value>>>, MergedArgs<ArgsOf<Value>>, ThisOf<Value, Target>>
>;

/**
 * Where any result will do, the compiler does not look at the fake's. So it may name the variable that is being
 * declared.
 */
export type FakeForFn<Fn> = NoInference<
  0 extends 1 & ResultOf<Fn> ? FakeOrAnswer<any, MergedArgs<ArgsOf<Fn>>, any> : FakeFor<unknown, Fn>
>;

export type PropertiesFor<Instance> = {
  [Key in keyof Instance]?: Key extends FunctionKey<Instance>
    ? FakeFor<Instance, Instance[Key]>
    : Widened<Instance[Key]>;
};

type EntryResult<Entry> = Entry extends (...args: any) => infer Result
  ? Result
  : Entry extends new (
        ...args: any
      ) => infer Instance
    ? Instance
    : Entry;

/** What a builder returns. Written inside `faker`, it takes its types from there; alone, from its entries. */
export type BuilderFake<This, Args extends unknown[], Result, Entry> = (
  this: This,
  ...args: Args
) => unknown extends Result ? EntryResult<Entry> | Signal<'pass'> : Result;

export interface Matcher<Value = unknown> {
  asymmetricMatch(value: Value): boolean;
}

type Pattern<Value> =
  | Value
  | Matcher<Value>
  | (Value extends Callable ? never : Value extends object ? { [Key in keyof Value]: Pattern<Value[Key]> } : never);

type ArgumentPattern<Args extends unknown[], Index extends number> = Pattern<ArgumentAt<Args, Index>> | Signal<'rest'>;

// Spelt out, since a mapped type would tell a `match` in any place the types of all places.
// biome-ignore format: a table
type ArgumentList<Args extends unknown[]> = readonly [
  ArgumentPattern<Args, 0>?, ArgumentPattern<Args, 1>?, ArgumentPattern<Args, 2>?, ArgumentPattern<Args, 3>?, ArgumentPattern<Args, 4>?, ArgumentPattern<Args, 5>?,
  ...(Pattern<Args[number]> | Signal<'rest'>)[],
];

export type Table<Args extends unknown[], Entry> =
  | readonly (readonly [args: ArgumentList<Args>, answer: Entry])[]
  | ReadonlyMap<Args[0], Entry>
  | { readonly [key: string | symbol]: Entry };

export type EntryOf<Given> = Given extends readonly (readonly [unknown, infer Entry])[]
  ? Entry
  : Given extends ReadonlyMap<unknown, infer Entry>
    ? Entry
    : Given[keyof Given];

type Removal = Signal<'remove'>;

/**
 * The mapped type stays outside the conditional one. Since TypeScript 5.9, a call such as `partial(…)` cannot infer its
 * result from a property of a conditional type.
 */
export type Props<Target> = {
  [Key in keyof Target]?: Target extends ReadonlyMap<any, any> ? unknown : Target[Key] | Widened<Target[Key]> | Removal;
} & (Target extends ReadonlyMap<infer Key, infer Value>
  ? ReadonlyMap<Key, Value | Removal> | (Key extends string | symbol ? { [Name in Key]?: Value | Removal } : never)
  : Record<PropertyKey, any>);

type EnvValue = string | number | boolean | bigint | null | undefined | Removal;
export type EnvVariables<Given> = ReadonlyMap<string, EnvValue> | (object & { [Name in keyof Given]: EnvValue });

export type Settled<Result> = Result extends PromiseLike<unknown> ? Promise<Awaited<Result>> : Result;

/** The function that a fake with the option `on` stands for. */
export type FakedSignature<Value, On> = [On] extends [undefined]
  ? Value
  : [On] extends ['get']
    ? () => Value
    : [On] extends ['set']
      ? (value: Value) => void
      : [On] extends ['call']
        ? [NonNullable<Value>] extends [never]
          ? unknown
          : Value
        : Value;

/** The keys whose members are functions, or may be. */
export type FunctionKey<Target> = {
  [Key in keyof Target]-?: [NonNullable<Target[Key]>] extends [never]
    ? never
    : NonNullable<Target[Key]> extends Callable
      ? Key
      : never;
}[keyof Target];

export type FakesFor<Target> = { [Key in FunctionKey<Target>]?: FakeFor<Target, Target[Key]> };

type DeepPartial<Whole> = Whole extends Callable
  ? Whole
  : Whole extends object
    ? { [Key in keyof Whole]?: AllowReturningThis<DeepPartial<Whole[Key]>, Whole> }
    : Whole;

/**
 * A method that returns its own object may return the partial one, which has no type yet while it is being declared.
 */
type AllowReturningThis<Value, Whole> = Value extends (...args: infer Args) => infer Result
  ? [Result, Whole] extends [Whole, Result]
    ? (...args: Args) => any
    : Value
  : Value;

/** A thenable with members of its own, such as a query, is an answer like any other object. */
type PartialCandidate<Type> = Type extends Signal | Callable
  ? never
  : Type extends PromiseLike<unknown>
    ? [Exclude<keyof Type, keyof Promise<unknown>>] extends [never]
      ? never
      : Type
    : Type;

/** Where a fake or an answer may stand, only the answers have parts. */
export type PartialAnswer<Whole> = NoInference<unknown extends Whole ? unknown : DeepPartial<PartialCandidate<Whole>>>;

type ValuesOf<Callback> = Callback extends (...values: infer Values) => unknown ? Partial<Values> : never;

/** What a callback among these parameters may be called with. */
export type CallbackValues<Args extends unknown[]> = NoInference<
  unknown extends Args[number] ? unknown[] : ValuesOf<Args[number]>
>;

/** The second argument of `faker`: a key, or after a function its fake. */
export type KeyOrFake<Target> = keyof Target | (Target extends Callable ? FakeFor<unknown, Target> : never);

declare const RESOLVES: unique symbol;

/** A double takes this promise for an answer, and any other for a value. */
export type Resolves<Value> = Promise<Value> & { readonly [RESOLVES]: true };

export type Implementation<Fn> = Extract<FakeForFn<Fn>, Callable>;
export type Returned<Fn> = Exclude<Answer<ResultOf<Fn>>, Signal>;
export type Resolved<Fn> = 0 extends 1 & ResultOf<Fn>
  ? any
  : unknown extends ResultOf<Fn>
    ? unknown
    : Promised<ResultOf<Fn>>[0];

/** What a double holds as it is. */
export type PlainData = string | number | boolean | bigint | symbol | readonly unknown[];

/** Without the member at hand, a constant could not be told from a value. */
type FakeForMethod<Owner, Method, Result = ResultOf<Method>> =
  | FakeFunction<Owner, MergedArgs<ArgsOf<Method>>, Answer<Result>>
  | FakeClass<Result>
  | PassOrThrows
  | (unknown extends Result ? Resolves<unknown> | Signal<'rejects'> : ResolvesFor<Promised<Result>>);

type ResolvesFor<Value extends [unknown]> = [Value] extends [never] ? never : Resolves<Value[0]> | Signal<'rejects'>;

type FakeOfProperty<Owner, Value, Present = NonNullable<Value>> = unknown extends Value
  ? unknown
  : [Present] extends [Callable]
    ?
        | FakeForMethod<Owner, Present>
        | Exclude<Value, Present>
        | ([keyof Present] extends [never] ? never : FakesOfObject<Present>)
    : Present extends PromiseLike<unknown>
      ? Value & { readonly [RESOLVES]?: never }
      : Present extends PlainData
        ? Widened<Value>
        : Value | FakesOfObject<Present>;

export type FakesOfObject<Type> = 0 extends 1 & Type
  ? Record<PropertyKey, any>
  : { [Key in keyof Type]?: FakeOfProperty<Type, Type[Key]> };

/**
 * The instances of `Box<string>` are known only to its constructor. Those of a class that is still generic take
 * anything.
 */
export type InstanceOf<Type, Prototype> = Type extends abstract new (
  ...args: infer Args
) => infer Instance
  ? (new (...args: Args) => Instance) & Pick<Type, keyof Type> extends Type
    ? Instance & {}
    : Prototype
  : Prototype;

declare const UNSET: unique symbol;

/** The type of a `fakeFn` that neither a type argument nor its place has given one. */
export type Untyped = AnyFn & { readonly [UNSET]?: true };
export type IsUntyped<Fn> = 0 extends 1 & Fn ? false : typeof UNSET extends keyof Fn ? true : false;

/**
 * A function that gives no parameter a type: they become `any`. Its result is not looked at, since it may name the
 * variable that is being declared, as the links of a chain do.
 */
export type Unannotated = AnyFn & ((...args: unknown[]) => any);

/** A fake that gives signals may stand for any result. */
export type Implemented<Impl> = Impl extends (...args: infer Args) => unknown
  ? (...args: Args) => ResultWithoutSignals<Impl>
  : Impl;

type ResultWithoutSignals<Impl> = Impl extends (...args: any) => infer Result
  ? [Result] extends [never] | [undefined]
    ? any
    : [Extract<Awaited<Result>, Signal>] extends [never]
      ? Result extends Resolves<infer Value>
        ? Promise<Value>
        : Result
      : any
  : never;
