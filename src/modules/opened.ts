// The modules that a plugin has opened, as far as they are still in use.

import { append, forEach } from '../base/collections.js';
import { deref, globals, hasOwn } from '../base/intrinsics.js';
import { type OpenedModule, REGISTRY, type Registry } from '../base/registry.js';
import { isObject } from '../base/values.js';
import { defaultOf, loadedExports } from '../hosts/index.js';

export function registry(): Registry | undefined {
  return (globals as { [REGISTRY]?: Registry })[REGISTRY];
}

/** Oldest first. */
export function openedModules(): OpenedModule[] {
  const known = registry()?.modules ?? [];
  const modules: OpenedModule[] = [];
  for (let index = 0; index < known.length; index++) {
    const module = deref(known[index]) as OpenedModule | undefined;
    if (!module) continue;
    known[modules.length] = known[index] as WeakRef<OpenedModule>;
    append(modules, module);
  }
  known.length = modules.length;
  return modules;
}

/** A name may turn out to be a type, or not to be set yet. */
export function valueIn(module: OpenedModule, position: number): unknown {
  try {
    return module.access(position);
  } catch {
    return undefined;
  }
}

/** What all the loaded modules export, but for the builtins. Some are known only by what a module has said of them. */
export function allExports(): unknown[] {
  const found = loadedExports();
  forEach(openedModules(), ({ exports, imports = [], views = [] }) => {
    append(found, exports);
    forEach(imports, (entry) => append(found, entry[1]));
    forEach(views, (view) => isObject(view) && !hasOwn(view, '__esModule') && append(found, defaultOf(view)));
  });
  return found;
}
