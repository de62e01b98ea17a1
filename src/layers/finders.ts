// Decides what a target is, and how to name it.

import { describe } from '../base/descriptor.js';
import { getPrototypeOf, globals, isModuleNamespaceObject, nativeProcess, testProcess } from '../base/intrinsics.js';
import { isFunction } from '../base/values.js';
import { undisguised } from '../calls/dummy.js';
import { builtinName } from '../hosts/node-modules.js';
import type { Setup } from '../lifetime/handle.js';
import { currentView, enter } from '../lifetime/scope.js';
import { Properties } from '../places/locate.js';
import type { Store } from '../places/place.js';
import { variablesOf } from '../places/variable.js';
import { isOverlay, overlayOf } from './isolate-environment.js';

/** The one that child processes and native code read, even if `process.env` is now a copy. */
const nativeEnv = nativeProcess.env;

export function isEnvironment(target: object): boolean {
  return target === nativeEnv || target === testProcess.env || isOverlay(target);
}

export function environmentStores(setup: Setup): Store[] {
  // Code that has outlived its isolate still sees that isolate's `process.env`, but its fakes go elsewhere.
  if (setup.view !== currentView()) return enter(setup.scope, () => environmentStores(setup));
  if (setup.view) return [overlayOf(setup.view, setup)];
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
