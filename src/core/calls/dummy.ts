// Creates the dummy: a Proxy that looks like the original function, but runs other code when it is called.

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

/** What a dummy does instead of calling its original. */
export interface DummyBehavior {
  /** Handles a call. To fall through, it calls `original`. */
  run(original: AnyFunction, thisArg: unknown, args: unknown[], newTarget: AnyFunction | undefined): unknown;
  /** Returns the class whose static `key` overrides the original's static, if there is one. */
  findStaticOwner(key: PropertyKey, receiver: unknown): AnyFunction | undefined;
}

export const noStatics = (): undefined => undefined;

/** Returns the object that `target[key]` is really read from. For a dummy, that is the original or a fake class. */
export function getRealOwner(target: object, key: PropertyKey): object {
  const traps = getDummyLink(target) as DummyTraps | undefined;
  return traps ? (traps.behavior.findStaticOwner(key, target) ?? getRealOwner(traps.original, key)) : target;
}

export function getBehavior(value: unknown): DummyBehavior | undefined {
  return (getDummyLink(value) as DummyTraps | undefined)?.behavior;
}

export function invoke(real: AnyFunction, thisArg: unknown, args: unknown[], newTarget?: AnyFunction): unknown {
  return newTarget ? construct(real, args, newTarget) : apply(real, thisArg, args);
}

export function makeDummy(original: AnyFunction, behavior: DummyBehavior): AnyFunction {
  const traps = new DummyTraps(original, behavior);
  linkDummy(traps.self, traps);
  copyMetadata(original, traps.self);
  return traps.self;
}

/**
 * Returns an ordinary function that forwards calls to `dummy` and inherits its properties. Node 24 does not accept a
 * Proxy as a `Symbol.dispose` method.
 */
export function wrapInPlainFunction(dummy: AnyFunction): AnyFunction {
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

class DummyTraps implements ProxyHandler<AnyFunction> {
  readonly self: AnyFunction;
  /** The objects that `new` has returned. They must pass `instanceof` even if they do not inherit from the original. */
  private instances: WeakMap<object, true> | undefined = undefined;
  private bound: WeakMap<object, AnyFunction> | undefined = undefined;
  private readonly promisified: AnyFunction | undefined = undefined;

  constructor(
    readonly original: AnyFunction,
    readonly behavior: DummyBehavior,
  ) {
    const custom = hasOwn(original, PROMISIFY) ? getDescriptor(original, PROMISIFY) : undefined;
    const needsCopy = some(
      OVERRIDDEN_KEYS,
      (key) => hasOwn(original, key) && !getDescriptor(original, key)?.configurable,
    );
    this.self = new SafeProxy(needsCopy ? createConfigurableCopy(original) : original, this);
    if (!custom) return;
    this.promisified =
      custom.value === original
        ? this.self
        : createPromisifiedDummy(this.self, original, (real, thisArg, args) =>
            behavior.run(real, thisArg, args, undefined),
          );
  }

  apply(_: AnyFunction, thisArg: unknown, args: unknown[]): unknown {
    return this.behavior.run(this.original, thisArg, args, undefined);
  }

  construct(_: AnyFunction, args: unknown[], newTarget: object): object {
    const instances = newTarget === this.self ? this.original : (newTarget as AnyFunction);
    const instance = this.behavior.run(this.original, undefined, args, instances) as object;
    if (getPrototypeOf(instance) !== instances.prototype) {
      this.instances ??= new SafeWeakMap();
      this.instances.set(instance, true);
    }
    return instance;
  }

  get(target: AnyFunction, key: string | symbol, receiver: unknown): unknown {
    if (key === PROMISIFY && this.promisified) return this.promisified;
    const staticOwner = this.behavior.findStaticOwner(key, receiver);
    if (key === hasInstance)
      return receiver === this.self ? this.createInstanceTest(staticOwner) : get(this.original, key);
    // A Proxy must return the true value of a read-only, non-configurable property of its target.
    if (staticOwner && !isImmutable(getDescriptor(target, key))) return this.readFakeStatic(staticOwner, key);
    if (receiver !== this.self) return get(this.original, key, receiver);
    const value = get(this.original, key);
    return isFunction(value) && !isImmutable(getDescriptor(target, key)) ? this.readOriginalMethod(key, value) : value;
  }

  /** Binds a static method to its class, so that private statics work and `super` does not lead back to the dummy. */
  private readFakeStatic(type: AnyFunction, key: string | symbol): unknown {
    const value = get(type, key);
    return isFunction(value) && !isClass(value) ? this.bindOnce(type, value) : value;
  }

  private readOriginalMethod(key: string | symbol, method: AnyFunction): unknown {
    const { original } = this;
    if (key === 'call' || key === 'apply') return method;
    // `toString`, and methods that use `this.#private`, throw or misbehave when `this` is a Proxy.
    const needsOriginal =
      key === 'toString' || regexpExec(/^(?!class\b).*\bthis\.#/s, getSourceText(getOriginal(method)));
    return needsOriginal ? this.bindOnce(original, method) : method;
  }

  /** `instanceof` accepts the instances of the original, those of a fake class, and all that `new` has returned. */
  private createInstanceTest(fakeClass: AnyFunction | undefined): unknown {
    const { original, instances } = this;
    const test = get(original, hasInstance) as AnyFunction;
    if (isImmutable(getDescriptor(original, hasInstance))) return test;
    if (!instances && !fakeClass) return isFunction(test) ? this.readOriginalMethod(hasInstance, test) : test;
    return (value: object) =>
      instances?.has(value) || (fakeClass && value instanceof fakeClass) || value instanceof original;
  }

  set(target: AnyFunction, key: string | symbol, value: unknown, receiver: unknown): boolean {
    if (receiver !== this.self) return set(target, key, value, receiver);
    const staticOwner = this.behavior.findStaticOwner(key, receiver);
    if (staticOwner) return set(staticOwner, key, value);
    // Reads go to the original, so an assignment must not end on the copy.
    return target === this.original ? set(target, key, value, receiver) : set(this.original, key, value);
  }

  has(target: AnyFunction, key: string | symbol): boolean {
    return key in target || this.behavior.findStaticOwner(key, this.self) !== undefined;
  }

  private bindOnce(receiver: AnyFunction, method: AnyFunction): AnyFunction {
    this.bound ??= new SafeWeakMap();
    if (!this.bound.has(method)) this.bound.set(method, bind(method, receiver));
    return this.bound.get(method) as AnyFunction;
  }
}
withNullPrototype(DummyTraps.prototype);

function createConfigurableCopy(original: AnyFunction): AnyFunction {
  const copy = bind(original, undefined);
  setPrototypeOf(copy, getPrototypeOf(original));
  forEach(ownKeys(original), (key) => {
    const descriptor = getDescriptor(original, key) as Descriptor;
    define(copy, key, { ...descriptor, configurable: true });
  });
  return copy;
}
