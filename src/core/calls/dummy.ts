// The dummy: a function that runs other code, yet cannot be told from the one that it stands in for.

import { forEach, SafeWeakMap, some } from '../../base/collections.js';
import { type Descriptor, dataDescriptor, define, getDescriptor, isImmutable } from '../../base/descriptor.js';
import { getDummyLink, getOriginal, linkDummy } from '../../base/original.js';
import {
  type AnyFunction,
  apply,
  bind,
  construct,
  get,
  getPrototypeOf,
  getSourceText,
  hasInstance,
  hasOwn,
  ownKeys,
  regexpExec,
  SafeProxy,
  set,
  setPrototypeOf,
  withNullPrototype,
} from '../../base/primordials.js';
import { inheritsFrom, isClass, isFunction, isObject } from '../../base/values.js';
import { copyMetadata } from '../../hosts/frameworks/metadata.js';
import { createPromisifiedDummy, PROMISIFY } from '../../hosts/runtime/node-promisify.js';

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
  const traps = getDummyLink(target) as Traps | undefined;
  return traps ? (traps.behaviour.classWithStatic(key, target) ?? ownerOf(traps.original, key)) : target;
}

export function behaviourOf(value: unknown): Behaviour | undefined {
  return (getDummyLink(value) as Traps | undefined)?.behaviour;
}

export function invoke(real: AnyFunction, thisArg: unknown, args: unknown[], newTarget?: AnyFunction): unknown {
  return newTarget ? construct(real, args, newTarget) : apply(real, thisArg, args);
}

export function makeDummy(original: AnyFunction, behaviour: Behaviour): AnyFunction {
  const traps = new Traps(original, behaviour);
  linkDummy(traps.self, traps);
  copyMetadata(original, traps.self);
  return traps.self;
}

/**
 * Node 24 takes no Proxy for a `Symbol.dispose`. This is a function that passes its calls to `dummy`, and inherits the
 * rest.
 */
export function withoutProxy(dummy: AnyFunction): AnyFunction {
  function plain(this: unknown, ...args: unknown[]): unknown {
    if (!new.target) return apply(dummy, this, args);
    return construct(dummy, args, new.target === plain && plain.prototype === dummy.prototype ? dummy : new.target);
  }
  function isInstance(this: unknown, value: object): boolean {
    return (
      (this === plain && isObject(dummy.prototype) && value instanceof dummy) ||
      (isObject(value) && inheritsFrom(value, (this as AnyFunction).prototype))
    );
  }
  plain.prototype = dummy.prototype;
  define(plain, 'name', dataDescriptor(dummy.name, false, false));
  define(plain, 'length', dataDescriptor(dummy.length, false, false));
  define(plain, hasInstance, dataDescriptor(isInstance, false, false));
  setPrototypeOf(plain, dummy);
  return plain;
}

/**
 * A dummy can have its own value for these keys. A Proxy must report a non-configurable property of its target
 * unchanged, and both are non-configurable on some functions: the first on `exec`, and the second on `vi.fn()`.
 * The dummy of such a function uses a copy of it as the Proxy's target.
 */
const OVERRIDDEN_KEYS: PropertyKey[] = [PROMISIFY, 'mock'];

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
    const custom = hasOwn(original, PROMISIFY) ? getDescriptor(original, PROMISIFY) : undefined;
    const needsCopy = some(
      OVERRIDDEN_KEYS,
      (key) => hasOwn(original, key) && !getDescriptor(original, key)?.configurable,
    );
    this.self = new SafeProxy(needsCopy ? unlockedCopy(original) : original, this);
    if (!custom) return;
    this.promisified =
      custom.value === original
        ? this.self
        : createPromisifiedDummy(this.self, original, (real, thisArg, args) =>
            behaviour.run(real, thisArg, args, undefined),
          );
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
    const other = this.behaviour.classWithStatic(key, receiver);
    if (key === hasInstance) return receiver === this.self ? this.instanceTest(other) : get(this.original, key);
    // A Proxy must give a locked property of its target as it is.
    if (other && !isImmutable(getDescriptor(target, key))) return this.staticOf(other, key);
    if (receiver !== this.self) return get(this.original, key, receiver);
    const value = get(this.original, key);
    return isFunction(value) && !isImmutable(getDescriptor(target, key)) ? this.methodOfOriginal(key, value) : value;
  }

  /** A method is bound, so that its private statics work and its `super` leads on, not back here. */
  private staticOf(type: AnyFunction, key: string | symbol): unknown {
    const member = get(type, key);
    return isFunction(member) && !isClass(member) ? this.boundTo(type, member) : member;
  }

  private methodOfOriginal(key: string | symbol, method: AnyFunction): unknown {
    const { original } = this;
    if (key === 'call' || key === 'apply') return method;
    // These two kinds of method throw, or answer otherwise, when `this` is a Proxy.
    const needsOriginal =
      key === 'toString' || regexpExec(/^(?!class\b).*\bthis\.#/s, getSourceText(getOriginal(method)));
    return needsOriginal ? this.boundTo(original, method) : method;
  }

  /** `instanceof` accepts the instances of the original, those of a fake class, and all that `new` has returned. */
  private instanceTest(fakeClass: AnyFunction | undefined): unknown {
    const { original, made } = this;
    const test = get(original, hasInstance) as AnyFunction;
    if (isImmutable(getDescriptor(original, hasInstance))) return test;
    if (!made && !fakeClass) return isFunction(test) ? this.methodOfOriginal(hasInstance, test) : test;
    return (value: object) =>
      made?.has(value) || (fakeClass && value instanceof fakeClass) || value instanceof original;
  }

  set(target: AnyFunction, key: string | symbol, value: unknown, receiver: unknown): boolean {
    if (receiver !== this.self) return set(target, key, value, receiver);
    const other = this.behaviour.classWithStatic(key, receiver);
    if (other) return set(other, key, value);
    // Reads go to the original, so an assignment must not end on the copy.
    return target === this.original ? set(target, key, value, receiver) : set(this.original, key, value);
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
withNullPrototype(Traps.prototype);

function unlockedCopy(original: AnyFunction): AnyFunction {
  const copy = bind(original, undefined);
  setPrototypeOf(copy, getPrototypeOf(original));
  forEach(ownKeys(original), (key) => {
    const descriptor = getDescriptor(original, key) as Descriptor;
    define(copy, key, { ...descriptor, configurable: true });
  });
  return copy;
}
