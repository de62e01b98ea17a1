// The objects that compilers and bundlers make in place of a module's namespace.

import { describe } from '../base/descriptor.js';
import { hasOwn, toStringTag } from '../base/intrinsics.js';

/** What a namespace, or a copy of a module, has as its default export. No getter is run for it. */
export function defaultOf(module: object): unknown {
  try {
    return hasOwn(module, 'default') ? describe(module, 'default')?.value : undefined;
  } catch {
    return undefined;
  }
}

/** Bundlers and Vitest tag the objects that they make in place of a namespace. */
export function isTaggedModule(holder: object): boolean {
  return hasOwn(holder, toStringTag) && describe(holder, toStringTag)?.value === 'Module';
}

export function isCompiledModule(holder: object): boolean {
  return hasOwn(holder, '__esModule') || isTaggedModule(holder);
}

/** Babel and swc turn `import * as os` into a plain copy, with the module itself as its `default`. */
export function moduleCopiedBy(copy: object): unknown {
  return hasOwn(copy, '__esModule') ? undefined : defaultOf(copy);
}
