// A test may fake anything, also what this library is built from. All the defences are here:
// builtins captured at load, collections that carry their own methods, and a quiet mode.
// Code that runs on every install, call or restore uses only these. It also avoids array
// spreading and destructuring, which call the array iterator.

export type AnyFunction = (...args: unknown[]) => unknown;

export const { apply, construct, defineProperty, deleteProperty, get, getPrototypeOf } = Reflect;
export const { getOwnPropertyDescriptor, has, isExtensible, ownKeys, set, setPrototypeOf } = Reflect;
export const { create, freeze, hasOwn, is } = Object;
export const { isArray } = Array;
export const { Error: SafeError, Promise: SafePromise, Proxy: SafeProxy, String: toText } = globalThis;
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
export const execute = detach(RegExp.prototype.exec);
export const chain = detach(Promise.prototype.then);
export const reject = bind(Promise.reject, Promise);
export const maps = {
  has: detach(Map.prototype.has),
  get: detach(Map.prototype.get),
  set: detach(Map.prototype.set),
  delete: detach(Map.prototype.delete),
  forEach: detach(Map.prototype.forEach),
};

export const loadBuiltin: typeof process.getBuiltinModule = bind(process.getBuiltinModule, process);
export const { inspect, isDeepStrictEqual } = loadBuiltin('util');
/** The `process` that tests see. Jest runs them in a realm of their own, with a copy of `nativeProcess`. */
export const testProcess: NodeJS.Process = process;
export const nativeProcess: NodeJS.Process =
  inspect instanceof Function ? process : loadBuiltin('vm').runInThisContext('process');
export const { isGeneratorFunction, isMap, isModuleNamespaceObject, isNativeError, isPromise, isProxy } =
  loadBuiltin('util').types;

type Loader = Pick<typeof import('node:module'), 'builtinModules' | 'createRequire' | 'syncBuiltinESMExports'>;
let capturedLoader: Loader | undefined;

/** `node:module` is slow to load, so it is captured only before the first change to a builtin. */
export function loader(): Loader {
  if (capturedLoader) return capturedLoader;
  const { builtinModules, createRequire, syncBuiltinESMExports } = loadBuiltin('module');
  capturedLoader = { builtinModules, createRequire, syncBuiltinESMExports };
  return capturedLoader;
}

/** Cuts an object off from `Object.prototype`, where a test may have put anything. */
export function bare<Fields extends object>(fields: Fields): Fields {
  setPrototypeOf(fields, null);
  return fields;
}

/** A subclass with its own copy of every method, so that fakes on the base class do not reach it. */
export function shield<Class extends new () => object>(Base: Class): Class {
  class Shielded extends (Base as new () => object) {
    // biome-ignore lint/complexity/noUselessConstructor: the implicit one may spread its arguments
    constructor() {
      super();
    }
  }
  Object.defineProperties(Shielded.prototype, Object.getOwnPropertyDescriptors(Base.prototype));
  return Shielded as Class;
}

class Cursor<Item> {
  private index = 0;
  constructor(private readonly items: ArrayLike<Item>) {}

  [Symbol.iterator](): this {
    return this;
  }

  next(): IteratorResult<Item> {
    if (this.index >= this.items.length) return { done: true, value: undefined };
    return { done: false, value: this.items[this.index++] as Item };
  }
}
bare(Cursor.prototype);

/** Lets `for...of` walk an array without the array iterator. */
export function each<Item>(items: ArrayLike<Item>): Iterable<Item> {
  return new Cursor(items) as unknown as Iterable<Item>;
}

export function append<Item>(items: Item[], item: Item): Item {
  items[items.length] = item;
  return item;
}

export function some<Item>(items: ArrayLike<Item>, test: (item: Item, index: number) => unknown): boolean {
  for (let index = 0; index < items.length; index++) {
    if (test(items[index] as Item, index)) return true;
  }
  return false;
}

export function filter<Item>(items: ArrayLike<Item>, test: (item: Item) => unknown): Item[] {
  const kept: Item[] = [];
  for (const item of each(items)) if (test(item)) append(kept, item);
  return kept;
}

export function keysOfMap<Key>(map: ReadonlyMap<Key, unknown>): Key[] {
  const keys: Key[] = [];
  maps.forEach(map, (_, key) => append(keys, key));
  return keys;
}

export const SafeMap = shield(Map);
export const SafeWeakMap = shield(WeakMap);

export const mode = {
  /** The library is at work, so every dummy acts as its original. */
  quiet: false,
  /** A value is being copied into a named import. That is no read by the code under test. */
  copying: false,
};

export function inMode<Result>(name: keyof typeof mode, on: boolean, work: () => Result): Result {
  const before = mode[name];
  mode[name] = on;
  try {
    return work();
  } finally {
    mode[name] = before;
  }
}

export function quietly<Result>(work: () => Result): Result {
  return inMode('quiet', true, work);
}
