// A test may fake any builtin, including those that this library needs. So we capture them here, at load time. Code
// that runs on every install, call or restore uses only these and `collections.ts`. It also avoids array spreading and
// destructuring, which call the array iterator.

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
  String: SafeString,
  WeakRef: SafeWeakRef,
} = globalThis;
export const { hasInstance, toStringTag } = Symbol;
export const globals: typeof globalThis = globalThis;

/** Turns a method into a function that takes its receiver first. */
function uncurryThis<Args extends unknown[], Result>(
  method: (...args: Args) => Result,
): (receiver: unknown, ...args: Args) => Result {
  return (receiver, ...args) => apply(method, receiver, args);
}

export const bind = uncurryThis(Function.prototype.bind) as <F>(method: F, receiver: unknown) => F;
export const getSourceText = uncurryThis(Function.prototype.toString);
export const getTypeTag = uncurryThis(Object.prototype.toString);
export const toUpperCase = uncurryThis(String.prototype.toUpperCase);
export const stringIncludes = uncurryThis(String.prototype.includes);
export const regexpExec = uncurryThis(RegExp.prototype.exec);
export const deref = uncurryThis(WeakRef.prototype.deref);
export const promiseThen = uncurryThis(Promise.prototype.then);
export const promiseReject = bind(Promise.reject, Promise);
export const promiseResolve = bind(Promise.resolve, Promise) as (value: unknown) => Promise<unknown>;
export const mapMethods = {
  has: uncurryThis(Map.prototype.has),
  get: uncurryThis(Map.prototype.get),
  set: uncurryThis(Map.prototype.set),
  delete: uncurryThis(Map.prototype.delete),
  forEach: uncurryThis(Map.prototype.forEach),
};

/** Removes the prototype, since a test may have put anything on `Object.prototype`. */
export function withNullPrototype<Fields extends object>(fields: Fields): Fields {
  setPrototypeOf(fields, null);
  return fields;
}
