import { SafeWeakMap } from '../../base/collections.js';
import { type AnyFunction, apply, construct, create, SafeProxy, withNullPrototype } from '../../base/primordials.js';
import { isClass, isFunction, isObject } from '../../base/values.js';

const constructOnly = withNullPrototype({ construct: () => ({}) });

function isConstructor(value: AnyFunction): boolean {
  try {
    return !!construct(new SafeProxy(value, constructOnly), []);
  } catch {
    return false;
  }
}

const unconstructedInstances = new SafeWeakMap<object, true>();

function markUnconstructed(instance: object): object {
  unconstructedInstances.set(instance, true);
  return instance;
}

/** True if a fake created `value` for `new`, so that the real constructor has not run. */
export function isUnconstructed(value: unknown): boolean {
  return unconstructedInstances.has(value as object);
}

/** Calls a fake for `new`. `newTarget` is the original, or a subclass of it. */
export function constructWithFake(fake: unknown, args: unknown[], original: unknown, newTarget: AnyFunction): unknown {
  if (isFunction(fake) && isConstructor(fake)) {
    // A fake class keeps its own methods. A plain function has none, so its instances get the original's methods.
    return isClass(fake)
      ? construct(fake, args, newTarget === original ? fake : newTarget)
      : markUnconstructed(construct(fake, args, newTarget));
  }
  // As with any constructor, `new` gives the empty instance unless the fake returns an object.
  const emptyInstance = markUnconstructed(create(isObject(newTarget.prototype) ? newTarget.prototype : null));
  const answer = isFunction(fake) ? apply(fake, emptyInstance, args) : fake;
  return isObject(answer) ? answer : emptyInstance;
}
