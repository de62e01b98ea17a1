// Reads the hooks that `restoreEach` and `guard` are given.

import { badArgumentError, FakerError } from '../../base/errors.js';
import { isArray } from '../../base/primordials.js';
import { isFunction } from '../../base/values.js';
import { getLoadedBuiltin } from '../runtime/node-modules.js';
import { detectRunner } from './detect-runner.js';

/** Adds a callback to one of the runner's hooks. */
export type AddHook = (callback: (this: never, context: never) => unknown) => unknown;

/**
 * `hooks[name]` is the runner's function, or an array in Mocha's `mochaHooks`. Throws if it is neither, or if it belongs
 * to node:test while another runner is running, since it would then never be called.
 */
export function readHook(caller: string, example: string, hooks: unknown, name: string): AddHook {
  const hook = (hooks as Record<string, unknown> | undefined)?.[name];
  if (isArray(hook)) return (callback) => hook.push(callback);
  if (!isFunction(hook)) throw badArgumentError(caller, `the runner's hooks, as in ${example}`, hook);
  const { hooksAdvice } = detectRunner();
  if (hooksAdvice && isHookOfNodeTest(hook, name)) {
    const reason = `${caller} got the hooks of node:test, but another runner is running, which would never call them.`;
    throw new FakerError('INVALID_ARGUMENT', `${reason} ${hooksAdvice}.`);
  }
  return (callback) => hook.call(hooks, callback);
}

export function isHookOfNodeTest(hook: unknown, name: string): boolean {
  return (getLoadedBuiltin('test') as Record<string, unknown> | undefined)?.[name] === hook;
}
