// A test may fake anything, also what this library is built from. So the builtins are captured here, at load.
// Code that runs on every install, call or restore uses only these and `collections.ts`. It also avoids
// array spreading and destructuring, which call the array iterator.

export type AnyFunction = (...args: unknown[]) => unknown;

export const { apply, construct, defineProperty, deleteProperty, get, getPrototypeOf } = Reflect;
export const { getOwnPropertyDescriptor, has, isExtensible, ownKeys, set, setPrototypeOf } = Reflect;
export const { create, freeze, hasOwn, is, keys: stringKeys } = Object;
export const { isArray } = Array;
export const { isView } = ArrayBuffer;
export const {
  Date: SafeDate,
  Error: SafeError,
  Promise: SafePromise,
  Proxy: SafeProxy,
  String: toText,
  WeakRef: SafeWeakRef,
} = globalThis;
export const { hasInstance, toStringTag } = Symbol;
export const globals: typeof globalThis = globalThis;

/** Turns a method into a function that takes its receiver first. */
function detach<Args extends unknown[], Result>(
  method: (...args: Args) => Result,
): (receiver: unknown, ...args: Args) => Result {
  return (receiver, ...args) => apply(method, receiver, args);
}

export const bind = detach(Function.prototype.bind) as <F>(method: F, receiver: unknown) => F;
export const sourceOf = detach(Function.prototype.toString);
export const tagOf = detach(Object.prototype.toString);
export const upperCase = detach(String.prototype.toUpperCase);
export const includes = detach(String.prototype.includes);
export const execute = detach(RegExp.prototype.exec);
export const deref = detach(WeakRef.prototype.deref);
export const chain = detach(Promise.prototype.then);
export const reject = bind(Promise.reject, Promise);
export const resolve = bind(Promise.resolve, Promise) as (value: unknown) => Promise<unknown>;
export const maps = {
  has: detach(Map.prototype.has),
  get: detach(Map.prototype.get),
  set: detach(Map.prototype.set),
  delete: detach(Map.prototype.delete),
  forEach: detach(Map.prototype.forEach),
};

/** Cuts an object off from `Object.prototype`, where a test may have put anything. */
export function bare<Fields extends object>(fields: Fields): Fields {
  setPrototypeOf(fields, null);
  return fields;
}
