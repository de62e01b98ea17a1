// The dummy: a function that runs other code, yet cannot be told from the one that it stands in for.

import { forEach, SafeWeakMap } from '../../base/collections.js';
import { type Descriptor, define, describe, isLocked } from '../../base/descriptor.js';
import {
  type AnyFunction,
  apply,
  bare,
  bind,
  construct,
  execute,
  get,
  getPrototypeOf,
  hasInstance,
  hasOwn,
  ownKeys,
  SafeProxy,
  set,
  setPrototypeOf,
  sourceOf,
} from '../../base/intrinsics.js';
import { link, linkOf, originalOf } from '../../base/original.js';
import { isClass, isFunction } from '../../base/values.js';
import { copyMetadata, PROMISIFY, promisified } from '../../hosts/index.js';

/** What a dummy does in place of its original. */
export interface Behaviour {
  /** `original` is what it should call to reach the original. */
  run(original: AnyFunction, thisArg: unknown, args: unknown[], newTarget: AnyFunction | undefined): unknown;
  /** The class, if any, whose static `key` shows in place of the original's. */
  classWithStatic(key: PropertyKey, receiver: unknown): AnyFunction | undefined;
}

export const noStatics = (): undefined => undefined;

/** The object that a read of `target[key]` really goes to: for a dummy, the original or what overrides it. */
export function ownerOf(target: object, key: PropertyKey): object {
  const traps = linkOf(target) as Traps | undefined;
  return traps ? (traps.behaviour.classWithStatic(key, target) ?? ownerOf(traps.original, key)) : target;
}

export function behaviourOf(value: unknown): Behaviour | undefined {
  return (linkOf(value) as Traps | undefined)?.behaviour;
}

export function invoke(real: AnyFunction, thisArg: unknown, args: unknown[], newTarget?: AnyFunction): unknown {
  return newTarget ? construct(real, args, newTarget) : apply(real, thisArg, args);
}

export function makeDummy(original: AnyFunction, behaviour: Behaviour): AnyFunction {
  const traps = new Traps(original, behaviour);
  link(traps.self, traps);
  copyMetadata(original, traps.self);
  return traps.self;
}

class Traps implements ProxyHandler<AnyFunction> {
  readonly self: AnyFunction;
  /** What `new` has returned. An instance of a fake class is none of the original. */
  private made: WeakMap<object, true> | undefined = undefined;
  private bound: WeakMap<object, AnyFunction> | undefined = undefined;
  private readonly promisified: AnyFunction | undefined = undefined;

  constructor(
    readonly original: AnyFunction,
    readonly behaviour: Behaviour,
  ) {
    const custom = hasOwn(original, PROMISIFY) ? describe(original, PROMISIFY) : undefined;
    // A Proxy may not lie about a locked property of its target, so `exec` needs a stand-in target.
    this.self = new SafeProxy(custom && !custom.configurable ? unlockedCopy(original) : original, this);
    if (!custom) return;
    this.promisified =
      custom.value === original
        ? this.self
        : promisified(this.self, original, (real, thisArg, args) => behaviour.run(real, thisArg, args, undefined));
  }

  apply(_: AnyFunction, thisArg: unknown, args: unknown[]): unknown {
    return this.behaviour.run(this.original, thisArg, args, undefined);
  }

  construct(_: AnyFunction, args: unknown[], newTarget: object): object {
    const made = newTarget === this.self ? this.original : (newTarget as AnyFunction);
    const instance = this.behaviour.run(this.original, undefined, args, made) as object;
    if (getPrototypeOf(instance) !== made.prototype) {
      this.made ??= new SafeWeakMap();
      this.made.set(instance, true);
    }
    return instance;
  }

  get(target: AnyFunction, key: string | symbol, receiver: unknown): unknown {
    if (key === PROMISIFY && this.promisified) return this.promisified;
    const { original, made } = this;
    const other = this.behaviour.classWithStatic(key, receiver);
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
    if (key !== 'toString' && !execute(/^(?!class\b).*\bthis\.#/s, sourceOf(originalOf(value)))) return value;
    return this.boundTo(original, value);
  }

  set(target: AnyFunction, key: string | symbol, value: unknown, receiver: unknown): boolean {
    const other = receiver === this.self && this.behaviour.classWithStatic(key, receiver);
    return other ? set(other, key, value) : set(target, key, value, receiver);
  }

  has(target: AnyFunction, key: string | symbol): boolean {
    return key in target || this.behaviour.classWithStatic(key, this.self) !== undefined;
  }

  private boundTo(owner: AnyFunction, method: AnyFunction): AnyFunction {
    this.bound ??= new SafeWeakMap();
    if (!this.bound.has(method)) this.bound.set(method, bind(method, owner));
    return this.bound.get(method) as AnyFunction;
  }
}
bare(Traps.prototype);

function unlockedCopy(original: AnyFunction): AnyFunction {
  const copy = bind(original, undefined);
  setPrototypeOf(copy, getPrototypeOf(original));
  forEach(ownKeys(original), (key) => {
    const descriptor = describe(original, key) as Descriptor;
    define(copy, key, key === PROMISIFY ? { ...descriptor, configurable: true } : descriptor);
  });
  return copy;
}
