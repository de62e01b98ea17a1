import { append, forEach, SafeMap } from '../base/collections.js';
import { type Descriptor, define, getDescriptor } from '../base/descriptor.js';
import { badArgumentError, FakerError } from '../base/errors.js';
import { type AnyFunction, apply, getPrototypeOf, ownKeys } from '../base/primordials.js';
import { isClass, isFunction, isObject, isThenable } from '../base/values.js';
import { type DummyBehavior, invoke, makeDummy, noStatics } from '../core/calls/dummy.js';
import { formatValue, isGeneratorFunction } from '../hosts/runtime/current-host.js';
import type { Decorator } from '../types.js';
import { scope } from './scope.js';

/**
 * Creates a decorator for a function, a method, or all methods of a class. Each call runs in a new scope, after
 * `setup`. If `setup` is async, the call waits for it.
 *
 * @example
 * const inProduction = withFakes(() => fakeEnv({ NODE_ENV: 'production' }));
 * const mode = inProduction(() => process.env.NODE_ENV);
 * assert.equal(mode(), 'production');
 */
export function withFakes(setup: () => unknown): Decorator {
  if (!isFunction(setup)) {
    throw badArgumentError('withFakes()', 'a function that makes the fakes, as in () => fakeEnv({ … })', setup);
  }

  function decorate(target: unknown, context?: unknown, legacy?: PropertyDescriptor): unknown {
    // With `experimentalDecorators`, the arguments are the method's owner, its name and its descriptor.
    const isLegacy = isObject(target) && (typeof context === 'string' || typeof context === 'symbol');
    const subject = isLegacy ? legacy?.value : target;
    if (!isFunction(subject)) {
      throw badArgumentError('The decorator of withFakes()', 'a function, a method or a class', subject);
    }
    if (isLegacy) return { ...legacy, value: wrap(subject, setup) };
    return hasMethods(subject) ? wrapMethods(subject, setup) : wrap(subject, setup);
  }
  return decorate as Decorator;
}

/** A generator function has a class-like prototype, but is not a class. */
function hasMethods(subject: AnyFunction): boolean {
  return isClass(subject) && !isGeneratorFunction(subject);
}

function wrap(body: AnyFunction, setup: AnyFunction): AnyFunction {
  if (isGeneratorFunction(body)) {
    const reason =
      'it is a generator, so its body would run after the scope has ended. Create the fakes inside it, or decorate its caller.';
    throw new FakerError('INVALID_ARGUMENT', `withFakes() cannot decorate ${formatValue(body.name)}: ${reason}`);
  }
  const run: DummyBehavior['run'] = (original, thisArg, args, newTarget) =>
    scope(() => {
      const ready = apply(setup, thisArg, []);
      const call = (): unknown => invoke(original, thisArg, args, newTarget);
      return isThenable(ready) ? callWhenReady(ready, call) : call();
    });
  return makeDummy(body, { run, findStaticOwner: noStatics });
}

async function callWhenReady(ready: PromiseLike<unknown>, call: () => unknown): Promise<unknown> {
  await ready;
  return await call();
}

/** Wraps static and inherited methods too. The base class itself is not changed. */
function wrapMethods(type: AnyFunction, setup: AnyFunction): AnyFunction {
  const steps: (() => void)[] = [];
  forEach([type, type.prototype as object], (owner) => {
    const seen = new SafeMap<PropertyKey, true>().set('constructor', true);
    // The walk ends at `Object.prototype`, or for statics at `Function.prototype`.
    for (
      let ancestor = owner;
      ancestor === owner || isBase(ancestor, owner === type);
      ancestor = getPrototypeOf(ancestor) as object
    ) {
      forEach(ownKeys(ancestor), (key) => {
        const found = getDescriptor(ancestor, key);
        const method: unknown = seen.has(key) ? undefined : found?.value;
        seen.set(key, true);
        if (!isFunction(method) || hasMethods(method)) return;
        const wrapped = { ...(found as Descriptor), value: wrap(method, setup) };
        append(steps, () => define(owner, key, wrapped));
      });
    }
  });
  forEach(steps, (step) => step());
  return type;
}

function isBase(prototype: object | null, isForStatics: boolean): boolean {
  return (
    prototype !== null &&
    (isForStatics ? getDescriptor(prototype, 'prototype') !== undefined : getPrototypeOf(prototype) !== null)
  );
}
