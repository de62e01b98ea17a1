// Helpers for replacing Node's internal functions.

import { withTemporaryValue } from '../../base/descriptor.js';
import { apply, construct } from '../../base/primordials.js';
import type { FindEffects, Listener } from '../effect.js';

// biome-ignore lint/suspicious/noExplicitAny: Node's internals have no types
export type Internal = any;

const { captureStackTrace } = Error;
export const { nextTick } = process;

export const current: { listener: WeakRef<Listener> | undefined } = { listener: undefined };
const { deref } = WeakRef.prototype;

function getListener(): Listener | undefined {
  return current.listener && apply(deref, current.listener, []);
}

export function shouldBlock(findEffects: FindEffects): boolean {
  return !!getListener()?.shouldBlock(findEffects);
}

export function noteCaller(name: string, findEffects: FindEffects): void {
  getListener()?.noteCaller(name, findEffects);
}

export function noteUncheckedWrite(): void {
  getListener()?.noteUncheckedWrite?.();
}

export function getBinding(name: string): Internal {
  // The user did not cause this deprecation warning, and under `--throw-deprecation` it would end the process.
  return withTemporaryValue(process, 'noDeprecation', true, () => (process as Internal).binding(name));
}

/** Returns libuv's number for an error code such as 'EACCES'. */
export function getErrorNumber(code: string): number {
  return getBinding('uv')[`UV_${code}`];
}

/** Returned by a `before` function to let the real call happen. */
export const PROCEED: unique symbol = Symbol('proceed');

interface Patch {
  /** May change `args`. If it returns anything but `PROCEED`, that is the result, and the real function is skipped. */
  before?(args: Internal[], self: Internal): unknown;
  /** Runs after the real function has returned. */
  after?(result: Internal, self: Internal, args: Internal[]): void;
}

/** Wraps `owner[key]`, if this version of Node has it. */
export function patch(owner: Internal, key: string, { before, after }: Patch): void {
  const original = owner?.[key];
  if (typeof original !== 'function') return;
  function wrapper(this: unknown, ...args: unknown[]): unknown {
    try {
      const replacement = before ? before(args, this) : PROCEED;
      if (replacement !== PROCEED) return replacement;
      const result = new.target ? construct(original, args) : apply(original, this, args);
      after?.(result, this, args);
      return result;
    } catch (error) {
      // The stack of an ordinary error, such as ENOENT, must look as it does without the guard.
      if ((error as { syscall?: string } | undefined)?.syscall) captureStackTrace(error as object, wrapper);
      throw error;
    }
  }
  owner[key] = wrapper;
}

/** Like `patch`, for a function that other code may inspect. The wrapper gets its name, length and other properties. */
export function patchPublic(owner: Internal, key: string, steps: Patch): void {
  const original = owner[key];
  patch(owner, key, steps);
  for (const name of typeof original === 'function' ? Reflect.ownKeys(original) : []) {
    const descriptor = Object.getOwnPropertyDescriptor(original, name) as PropertyDescriptor;
    if (name !== 'arguments' && name !== 'caller') Reflect.defineProperty(owner[key], name, descriptor);
  }
}

/** Returns the servers, sockets and child processes that were started before the guard. */
export function listOpenHandles(): Internal[] {
  return (process as Internal)._getActiveHandles?.() ?? [];
}
