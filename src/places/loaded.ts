// Lists the objects that may hold an exported or global value.

import { describe } from '../base/descriptor.js';
import {
  append,
  each,
  get,
  globals,
  isMap,
  isProxy,
  loader,
  maps,
  nativeProcess,
  ownKeys,
  testProcess,
  toStringTag,
} from '../base/intrinsics.js';
import { isObject } from '../base/values.js';
import { undisguised } from '../calls/dummy.js';

/** Reads a member that may throw, as the exports of a module do while it is still starting. */
export function peek(holder: object, key: PropertyKey): unknown {
  try {
    return get(holder, key);
  } catch {
    return undefined;
  }
}

/** What a namespace, or a copy of a module, has as its default export. No getter is run for it. */
export function defaultOf(module: object): unknown {
  try {
    return describe(module, 'default')?.value;
  } catch {
    return undefined;
  }
}

/** Bundlers and Vitest tag the objects that they make in place of a namespace. */
export function isTaggedModule(holder: object): boolean {
  return describe(holder, toStringTag)?.value === 'Module';
}

/** Of all modules but the builtins. */
export function loadedExports(): unknown[] {
  const found: unknown[] = [];
  // Under Jest, this leads to Jest's own registry.
  const { cache } = loader().createRequire(nativeProcess.execPath);
  for (const id of each(ownKeys(cache))) append(found, cache[id as string]?.exports);
  // Vitest runs modules by itself, and lists them only here.
  const ofVitest: unknown = get(globals, '__vitest_worker__')?.evaluatedModules?.idToModuleMap;
  if (isMap(ofVitest)) maps.forEach(ofVitest, (module) => void append(found, module?.exports));
  return found;
}

/** The globals, what they hold (`Math`), and their prototypes. No lazy global is loaded for this. */
export function globalHolders(): unknown[] {
  const found: unknown[] = [globals, testProcess];
  for (const key of each(ownKeys(globals))) {
    const value = describe(globals, key)?.value;
    if (!isObject(value) || isProxy(undisguised(value))) continue;
    append(found, value);
    append(found, describe(value, 'prototype')?.value);
  }
  return found;
}
