import { constructComponent } from '../../api/components.js';
import { type AnyFunction, apply, bare, construct, create, SafeProxy } from '../../base/intrinsics.js';
import { isClass, isFunction, isObject } from '../../base/values.js';
import { isClassComponent } from '../../hosts/index.js';

const constructOnly = bare({ construct: () => ({}) });

function isConstructor(value: AnyFunction): boolean {
  try {
    return !!construct(new SafeProxy(value, constructOnly), []);
  } catch {
    return false;
  }
}

/** Asks a fake for the result of `new`. `newTarget` is the original, or a subclass of it. */
export function respondToNew(fake: unknown, args: unknown[], original: unknown, newTarget: AnyFunction): unknown {
  if (isClassComponent(original) && !(isFunction(fake) && isClass(fake)))
    return constructComponent(fake, args, newTarget);
  if (isFunction(fake) && isConstructor(fake)) {
    // A fake class keeps its own methods. A bare function has none, and gets those of the original.
    return construct(fake, args, newTarget === original && isClass(fake) ? fake : newTarget);
  }
  // As in any constructor, an answer that is no object yields the blank instance.
  const blank = create(isObject(newTarget.prototype) ? newTarget.prototype : null);
  const answer = isFunction(fake) ? apply(fake, blank, args) : fake;
  return isObject(answer) ? answer : blank;
}
