// The modules that a plugin has opened, as far as they are still in use.

import { append } from '../base/collections.js';
import { deref, globals } from '../base/intrinsics.js';
import { type OpenedModule, REGISTRY, type Registry } from '../base/registry.js';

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
