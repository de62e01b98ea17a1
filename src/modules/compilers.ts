// Recognizes the objects that compilers and bundlers create instead of a real module namespace.

import { some } from '../base/collections.js';
import { getDescriptor } from '../base/descriptor.js';
import { getSourceText, hasOwn, ownKeys, regexpExec, toStringTag } from '../base/primordials.js';
import { getDefaultExport } from '../base/values.js';

/** Bundlers and runners set `Symbol.toStringTag` to 'Module' on such objects. */
export function isTaggedModule(owner: object): boolean {
  return hasOwn(owner, toStringTag) && getDescriptor(owner, toStringTag)?.value === 'Module';
}

export function isCompiledModule(owner: object): boolean {
  return hasOwn(owner, '__esModule') || isTaggedModule(owner);
}

/** Inside a bundle, esbuild turns `import * as` into an object that has only getters like `() => name`. */
export function isBundledNamespace(owner: object): boolean {
  return (
    !some(ownKeys(owner), (key) => {
      const getter = getDescriptor(owner, key)?.get;
      return !getter || !regexpExec(/^\(\) ?=> ?[\w$.(), ]+$/, getSourceText(getter));
    }) && ownKeys(owner).length > 0
  );
}

/** Babel and swc turn `import * as os` into a plain copy whose `default` is the module. Returns that module. */
export function getInteropSource(copy: object): unknown {
  return hasOwn(copy, '__esModule') ? undefined : getDefaultExport(copy);
}
