// The objects that compilers and bundlers make in place of a module's namespace.

import { some } from '../base/collections.js';
import { getDescriptor } from '../base/descriptor.js';
import { getSourceText, hasOwn, ownKeys, regexpExec, toStringTag } from '../base/primordials.js';
import { getDefaultExport } from '../base/values.js';

/** Bundlers and runners tag the objects that they make in place of a namespace. */
export function isTaggedModule(owner: object): boolean {
  return hasOwn(owner, toStringTag) && getDescriptor(owner, toStringTag)?.value === 'Module';
}

export function isCompiledModule(owner: object): boolean {
  return hasOwn(owner, '__esModule') || isTaggedModule(owner);
}

/** What esbuild makes of `import * as` inside a bundle: locked getters like `() => name`, and nothing else. */
export function isBundledNamespace(owner: object): boolean {
  return (
    !some(ownKeys(owner), (key) => {
      const getter = getDescriptor(owner, key)?.get;
      return !getter || !regexpExec(/^\(\) ?=> ?[\w$.(), ]+$/, getSourceText(getter));
    }) && ownKeys(owner).length > 0
  );
}

/** Babel and swc turn `import * as os` into a plain copy, with the module itself as its `default`. */
export function getInteropSource(copy: object): unknown {
  return hasOwn(copy, '__esModule') ? undefined : getDefaultExport(copy);
}
