// Chooses the host for the current runtime, and adds helpers that work on any host.

import { areFakesBypassed, withBypassSetTo, withFakesBypassed } from '../../base/bypass.js';
import { some } from '../../base/collections.js';
import { getDescriptor } from '../../base/descriptor.js';
import { getPrototypeOf, ownKeys } from '../../base/primordials.js';
import { isPlain } from '../../base/values.js';
import { createBrowserHost } from './browser.js';
import type { AsyncStorage, Host } from './host.js';
import { hasNode } from './native.js';
import { createNodeHost } from './node.js';

export const host: Host = hasNode ? createNodeHost() : createBrowserHost();
export const { runAfterReturn, listBuiltins, getBuiltinName, equalContents } = host;
export const { isGeneratorFunction, isModuleNamespaceObject, isProxy } = host;
export const isPromise: Host['isPromise'] = host.isPromise;
export const isMap: Host['isMap'] = host.isMap;

export const INSPECT: unique symbol = Symbol.for('nodejs.util.inspect.custom');

/** Formats a value on one short line, for a message. */
export function formatValue(value: unknown): string {
  return withFakesBypassed(() => host.inspect(value));
}

/** True for a native promise with no extra properties, which we can safely replace with another promise. */
export function isPlainPromise(value: unknown): value is Promise<unknown> {
  if (typeof value !== 'object' || !host.isPromise(value)) return false;
  const prototype = getPrototypeOf(value);
  if (prototype === null || !isPlain(prototype)) return false;
  // Async hooks mark every promise with symbols of their own.
  return !some(ownKeys(value), (key) => !getDescriptor((async () => {})(), key));
}

/** Wraps `AsyncLocalStorage`: a value that stays with the code started by `run`, across every `await`. */
export class AsyncValue<Value> {
  static readonly isAvailable: boolean = host.createAsyncStorage !== undefined;
  /** Created on first use, because an active `AsyncLocalStorage` slows down every promise in the process. */
  private storage: AsyncStorage | undefined = undefined;

  get(): Value | undefined {
    return this.storage?.getStore() as Value | undefined;
  }

  run<Result>(value: Value | undefined, body: () => Result): Result {
    const wasBypassed = areFakesBypassed();
    return withFakesBypassed(() => {
      this.storage ??= host.createAsyncStorage?.() as AsyncStorage;
      return this.storage.run(value, () => withBypassSetTo(wasBypassed, body));
    });
  }
}
