// Decides what a target is, and how to name it.

import type { Setup } from './core/handle.js';
import { undisguised } from './disguise.js';
import { getPrototypeOf, globals, isModuleNamespaceObject, nativeProcess, testProcess } from './intrinsics.js';
import { overlayBehind, overlayOf } from './isolated-env.js';
import { builtinName } from './places/builtins.js';
import { Properties } from './places/locate.js';
import type { Store } from './places/place.js';
import { variablesOf } from './places/variable.js';
import { describe } from './state.js';
import { isFunction } from './values.js';

/** The one that child processes and native code read, even if `process.env` is now a copy. */
const nativeEnv = nativeProcess.env;

export function isEnvironment(target: object): boolean {
  return target === nativeEnv || target === testProcess.env || overlayBehind(target) !== undefined;
}

export function environmentStores({ view, scope }: Setup): Store[] {
  if (view && scope) return [overlayOf(view, scope)];
  const { env } = testProcess;
  return env === nativeEnv ? [variablesOf(env)] : [variablesOf(env), variablesOf(nativeEnv)];
}

export function storesOf(setup: Setup, target: object): Store[] {
  return isEnvironment(target) ? environmentStores(setup) : [new Properties(undisguised(target))];
}

export function nameOf(target: object): string {
  if (isEnvironment(target)) return 'process.env';
  if (target === globals) return 'globalThis';
  if (target === testProcess) return 'process';
  if (isModuleNamespaceObject(target)) return 'module';
  if (isFunction(target)) return target.name || 'function';
  const own = describe(target, 'constructor')?.value;
  if (isFunction(own)) return `${own.name}.prototype`;
  const tag = describe(target, Symbol.toStringTag)?.value;
  const type = describe(getPrototypeOf(target) ?? {}, 'constructor')?.value;
  const kind = isFunction(type) && type.name !== 'Object' ? type.name : 'object';
  return builtinName(target) ?? (typeof tag === 'string' ? tag : kind);
}
