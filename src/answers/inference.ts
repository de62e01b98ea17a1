// Derives the type of a fake from the type of the property that it replaces. This is the only file that uses `any`.
// biome-ignore-all lint/suspicious/noExplicitAny: only `any` lets a pattern fit every signature

import type { Signal } from './signals.js';

export type AnyValue = any;
export type Callable = ((...args: any) => unknown) | (abstract new (...args: any) => unknown);

export type AnyFn = (...args: any[]) => any;

/** Stops TypeScript from inferring `Type` at this position. TypeScript 5.2 has no `NoInfer`. */
export type NoInference<Type> = [Type][Type extends unknown ? 0 : never];

// A single `infer` sees only a function's last overload, while a pattern with 12 signatures sees up to 12. TypeScript
// 5.2 requires the function to have as many signatures as the pattern. So we pad the function with these signatures,
// and filter them out of the result.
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
  // A generic signature whose result depends on its arguments matches only a pattern with one signature.
  : Fn extends (...args: infer Args) => infer Result ? [Args, Result]
  : Fn extends abstract new (...args: infer Args) => infer Instance ? [Args, Instance] : never;

/** A union of `[args, result]`, one for each overload. A value that is not a function has one entry, for reading it. */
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

/** Merges the overloads into one parameter list, because a union of lists rejects a fake with fewer parameters. */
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

/**
 * The values that a fake may return. If the original returns a promise, the fake's promise may also resolve to `PASS`,
 * `throws()` or `rejects()`. If the original returns `void`, any value is accepted.
 */
// biome-ignore lint/suspicious/noConfusingVoidType: this tests for `void` itself
type Answer<Result> = [void] extends [Result] ? unknown : Result | PassOrThrows | AsyncAnswer<Promised<Result>>;

/** Declared as a method, because TypeScript lets a method narrow its parameters to those of one overload. */
type FakeFunction<This, Args extends unknown[], Result> = { fake(this: This, ...args: Args): Result }['fake'];

/** A class can be a fake if its instances are valid results. */
type FakeClass<Result> = new (...args: any) => Exclude<Result, string | number | boolean | null | undefined>;

/** A function always counts as a fake, so it cannot be a constant return value. */
export type Constant<Result> = unknown extends Result
  ? string | number | boolean | bigint | symbol | null | undefined | { [key: string]: any; call?: never }
  : Exclude<Result, Callable>;

/** `Result` is the first type parameter, because the compiler's messages print them in order. */
export type FakeOrAnswer<Result, Args extends unknown[], This> =
  FakeFunction<This, Args, Result> | FakeClass<Result> | Constant<Result>;

/** Gives a builder's entry, such as `partial(…)`, its expected type, without inferring anything from that entry. */
export type EntryHint<Result, Args extends unknown[], This> = [FakeOrAnswer<Result, Args, This>][Args extends unknown
  ? 0
  : never];

/** Widens a literal type. `export const LIMIT = 3` has the type `3`, but a test may set it to any number. */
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
 * If the result type is `any`, the compiler does not check the fake's result. The fake can then refer to the variable
 * that is being declared: `const chain = fakeFn(() => chain)`.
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

/**
 * The function that `mapping` or `sequence` returns. Inside a `faker` call it takes its types from that call. On its
 * own it takes them from its entries.
 */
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

// Written out by hand, because a mapped type would give each `match()` the union of all the parameter types.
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

/** The signature that a fake must have, given the option `on`. */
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

/** The keys of `Target` whose values are functions, optional ones included. */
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
 * Lets a method that returns its own object return the partial object,
 * which has no type yet while it is being declared.
 */
type AllowReturningThis<Value, Whole> = Value extends (...args: infer Args) => infer Result
  ? [Result, Whole] extends [Whole, Result]
    ? (...args: Args) => any
    : Value
  : Value;

/** The types that `partial` can take apart. A thenable with extra properties, such as a query, counts as an object. */
type PartialCandidate<Type> = Type extends Signal | Callable
  ? never
  : Type extends PromiseLike<unknown>
    ? [Exclude<keyof Type, keyof Promise<unknown>>] extends [never]
      ? never
      : Type
    : Type;

/**
 * The argument of `partial`. The expected type may be a union of a fake and a value, and only the value can be partial.
 */
export type PartialAnswer<Whole> = NoInference<unknown extends Whole ? unknown : DeepPartial<PartialCandidate<Whole>>>;

type ValuesOf<Callback> = Callback extends (...values: infer Values) => unknown ? Partial<Values> : never;

/** The arguments that a callback among these parameters accepts. */
export type CallbackValues<Args extends unknown[]> = NoInference<
  unknown extends Args[number] ? unknown[] : ValuesOf<Args[number]>
>;

/** The second argument of `faker`: a key, or the fake itself in `faker(fn, fake)`. */
export type KeyOrFake<Target> = keyof Target | (Target extends Callable ? FakeFor<unknown, Target> : never);

declare const RESOLVES: unique symbol;

/** The promise from `resolves()`. A double turns it into a method, and keeps any other promise as a plain value. */
export type Resolves<Value> = Promise<Value> & { readonly [RESOLVES]: true };

export type Implementation<Fn> = Extract<FakeForFn<Fn>, Callable>;
export type Returned<Fn> = Exclude<Answer<ResultOf<Fn>>, Signal>;
export type Resolved<Fn> = 0 extends 1 & ResultOf<Fn>
  ? any
  : unknown extends ResultOf<Fn>
    ? unknown
    : Promised<ResultOf<Fn>>[0];

/** The values that a double stores unchanged. */
export type PlainData = string | number | boolean | bigint | symbol | readonly unknown[];

/** Constants are not allowed here: at run time, `fakeObject` could not tell a method's result from a plain value. */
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
 * Finds the instance type. For `Box<string>` only the constructor's signature has it. For a class that is still
 * generic, the prototype's type is used, in which the type parameters are `any`.
 */
export type InstanceOf<Type, Prototype> = Type extends abstract new (
  ...args: infer Args
) => infer Instance
  ? (new (...args: Args) => Instance) & Pick<Type, keyof Type> extends Type
    ? Instance & {}
    : Prototype
  : Prototype;

declare const UNSET: unique symbol;

/** The type of a `fakeFn` that has neither a type argument nor an expected type. */
export type Untyped = AnyFn & { readonly [UNSET]?: true };
export type IsUntyped<Fn> = 0 extends 1 & Fn ? false : typeof UNSET extends keyof Fn ? true : false;

/**
 * A function without parameter types, whose parameters become `any`. Its result is not checked, because it may refer to
 * the variable that is being declared, as in a fluent chain.
 */
export type Unannotated = AnyFn & ((...args: unknown[]) => any);

/** The type of a `fakeFn`, given its implementation. If that can return `PASS` or `throws()`, the result is `any`. */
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
