// A function that runs other code, yet cannot be told from the one that it stands in for.

import { define, describe, isLocked, type State } from '../base/descriptor.js';
import {
  type AnyFunction,
  apply,
  bare,
  bind,
  construct,
  each,
  execute,
  get,
  getPrototypeOf,
  hasInstance,
  ownKeys,
  SafeProxy,
  SafeWeakMap,
  set,
  setPrototypeOf,
  sourceOf,
} from '../base/intrinsics.js';
import { isClass, isFunction } from '../base/values.js';
import { PROMISIFY, promisified } from '../hosts/node-promisify.js';

/** Runs in place of the original. `real` is what it should call to reach the original. */
type Interceptor = (
  real: AnyFunction,
  thisArg: unknown,
  args: unknown[],
  newTarget: AnyFunction | undefined,
) => unknown;

/** Names the function, if any, whose member `key` shows in place of the original's. */
type Overrider = (key: PropertyKey, receiver: unknown) => AnyFunction | undefined;

/** A constructor that returns its argument lets a subclass put a private field on any object. */
class Adopt {
  constructor(existing: object) {
    // biome-ignore lint/correctness/noConstructorReturn: that is its purpose
    return existing;
  }
}

/** Links a disguise to its original: unseen by any trap, and far cheaper than an entry in a WeakMap. */
class Mark extends Adopt {
  readonly #handler: Disguise;

  constructor(disguised: AnyFunction, handler: Disguise) {
    super(disguised);
    this.#handler = handler;
  }

  static on(value: object): Disguise | undefined {
    return #handler in value ? value.#handler : undefined;
  }
}

/** The function beneath any number of disguises. Other values come back as they are. */
export function undisguised<Value>(value: Value): Value {
  const original = isFunction(value) && Mark.on(value)?.original;
  return original ? undisguised(original as Value) : value;
}

/** The object that a read of `target[key]` really goes to: for a disguise, the original or what overrides it. */
export function ownerOf(target: object, key: PropertyKey): object {
  const disguise = isFunction(target) ? Mark.on(target) : undefined;
  return disguise ? (disguise.overrider?.(key, target) ?? ownerOf(disguise.original, key)) : target;
}

export function invoke(real: AnyFunction, thisArg: unknown, args: unknown[], newTarget?: AnyFunction): unknown {
  return newTarget ? construct(real, args, newTarget) : apply(real, thisArg, args);
}

export function disguise(original: AnyFunction, intercept: Interceptor, overrider?: Overrider): AnyFunction {
  const handler = new Disguise(original, intercept, overrider);
  new Mark(handler.self, handler);
  return handler.self;
}

class Disguise implements ProxyHandler<AnyFunction> {
  readonly self: AnyFunction;
  /** What `new` has returned. An instance of a fake class is none of the original. */
  private made: WeakMap<object, true> | undefined = undefined;
  private bound: WeakMap<object, AnyFunction> | undefined = undefined;
  private readonly promisified: AnyFunction | undefined = undefined;

  constructor(
    readonly original: AnyFunction,
    private readonly intercept: Interceptor,
    readonly overrider: Overrider | undefined,
  ) {
    const custom = describe(original, PROMISIFY);
    // A Proxy may not lie about a locked property of its target, so `exec` needs a stand-in target.
    this.self = new SafeProxy(custom && !custom.configurable ? unlockedCopy(original) : original, this);
    if (custom) this.promisified = custom.value === original ? this.self : promisified(original, intercept);
  }

  apply(_: AnyFunction, thisArg: unknown, args: unknown[]): unknown {
    return this.intercept(this.original, thisArg, args, undefined);
  }

  construct(_: AnyFunction, args: unknown[], newTarget: object): object {
    const made = newTarget === this.self ? this.original : (newTarget as AnyFunction);
    const instance = this.intercept(this.original, undefined, args, made) as object;
    if (getPrototypeOf(instance) !== made.prototype) {
      this.made ??= new SafeWeakMap();
      this.made.set(instance, true);
    }
    return instance;
  }

  get(target: AnyFunction, key: string | symbol, receiver: unknown): unknown {
    if (key === PROMISIFY && this.promisified) return this.promisified;
    const { original, made } = this;
    const other = this.overrider?.(key, receiver);
    if (other && !isLocked(describe(target, key))) {
      // Bound, so that its private statics work and its `super` leads on, not back here.
      const member = get(other, key);
      return isFunction(member) && !isClass(member) ? this.boundTo(other, member) : member;
    }
    if (receiver !== this.self) return get(original, key, receiver);
    const value = get(original, key);
    if (!isFunction(value) || key === 'call' || key === 'apply' || isLocked(describe(target, key))) return value;
    if (key === hasInstance && made) {
      return (instance: object) => made.has(instance) || apply(value, original, [instance]);
    }
    // These two kinds of method throw, or answer otherwise, when `this` is a Proxy.
    if (key !== 'toString' && !execute(/^(?!class\b).*\bthis\.#/s, sourceOf(value))) return value;
    return this.boundTo(original, value);
  }

  set(target: AnyFunction, key: string | symbol, value: unknown, receiver: unknown): boolean {
    const other = receiver === this.self && this.overrider?.(key, receiver);
    return other ? set(other, key, value) : set(target, key, value, receiver);
  }

  has(target: AnyFunction, key: string | symbol): boolean {
    return key in target || this.overrider?.(key, this.self) !== undefined;
  }

  private boundTo(owner: AnyFunction, method: AnyFunction): AnyFunction {
    this.bound ??= new SafeWeakMap();
    if (!this.bound.has(method)) this.bound.set(method, bind(method, owner));
    return this.bound.get(method) as AnyFunction;
  }
}
bare(Disguise.prototype);

function unlockedCopy(original: AnyFunction): AnyFunction {
  const copy = bind(original, undefined);
  setPrototypeOf(copy, getPrototypeOf(original));
  for (const key of each(ownKeys(original))) {
    const state = describe(original, key) as State;
    define(copy, key, key === PROMISIFY ? { ...state, configurable: true } : state);
  }
  return copy;
}
