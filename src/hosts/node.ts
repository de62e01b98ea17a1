// The parts of Node that the library is built on, captured at load. Bun and Deno have them too.

import type { AsyncLocalStorage } from 'node:async_hooks';
import { shield, some } from '../base/collections.js';
import { describe } from '../base/descriptor.js';
import { bind, get, getPrototypeOf, globals, ownKeys, tagOf } from '../base/intrinsics.js';
import { isQuiet, quietly, withQuiet } from '../base/quiet.js';
import { isPlain } from '../base/values.js';

export const loadBuiltin: typeof process.getBuiltinModule = bind(process.getBuiltinModule, process);
export const { inspect, isDeepStrictEqual } = loadBuiltin('util');
export const { isGeneratorFunction, isMap, isModuleNamespaceObject, isNativeError, isPromise, isProxy } =
  loadBuiltin('util').types;

/** The `process` that tests see. A runner that gives them a realm of their own may hand them a copy. */
export const testProcess: NodeJS.Process = process;
export const nativeProcess: NodeJS.Process =
  inspect instanceof Function ? process : loadBuiltin('vm').runInThisContext('process');
export const processes: NodeJS.Process[] = testProcess === nativeProcess ? [testProcess] : [testProcess, nativeProcess];

/** A value on one short line, for a message. */
export function show(value: unknown): string {
  return quietly(() =>
    inspect(value, { depth: 1, breakLength: Infinity, compact: true, maxArrayLength: 10, maxStringLength: 80 }),
  );
}

/** A native promise that loses nothing when another promise takes its place. */
export function isPlainPromise(value: unknown): value is Promise<unknown> {
  if (typeof value !== 'object' || !isPromise(value)) return false;
  const prototype = getPrototypeOf(value);
  if (prototype === null || !isPlain(prototype)) return false;
  // Async hooks mark every promise with symbols of their own.
  return !some(ownKeys(value), (key) => !describe((async () => {})(), key));
}

/** Runs `work` once the running code has returned. Captured, so that fake timers do not hold it back. */
export const afterReturn: (work: () => void) => void = bind(nativeProcess.nextTick, nativeProcess);

const Storage = shield(loadBuiltin('async_hooks').AsyncLocalStorage<unknown>);

/** A value that follows the code which was started with it, past every `await`. */
export class AsyncValue<Value> {
  /** Made on first use: once it is on, it slows down every promise of the process. */
  private storage: AsyncLocalStorage<unknown> | undefined = undefined;

  get(): Value | undefined {
    return this.storage?.getStore() as Value | undefined;
  }

  run<Result>(value: Value | undefined, body: () => Result): Result {
    const quiet = isQuiet();
    return quietly(() => {
      this.storage ??= new Storage();
      return this.storage.run(value, () => withQuiet(quiet, body));
    });
  }
}

/** For values with hidden contents: dates, maps, buffers and so on. */
export function equalInside(expected: object, actual: object): boolean {
  // Some versions of Node take any two URLs for equal.
  if (tagOf(expected) === '[object URL]') return get(expected, 'href') === get(actual, 'href');
  if (getPrototypeOf(expected) === getPrototypeOf(actual)) return isDeepStrictEqual(expected, actual);
  try {
    // Clones are of one realm.
    return isDeepStrictEqual(globals.structuredClone(expected), globals.structuredClone(actual));
  } catch {
    return false;
  }
}

/** The package, or the module of Node, that a frame is in. The user's own code has none. */
export function packageOf(frame: string): string | undefined {
  const path = frame.replaceAll('\\', '/');
  return /.*\/node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(path)?.[1] ?? /[ (]node:([\w/]+)/.exec(path)?.[1];
}

/** Asked of the value, since the getters of `process` would open the streams. */
export function isStandardStream(value: object): boolean {
  return describe(value, '_isStdio') !== undefined;
}
