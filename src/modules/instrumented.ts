// Lists the instrumented modules that are still in use.

import { BUILD } from '../base/build.js';
import { append, forEach } from '../base/collections.js';
import { FakerError } from '../base/errors.js';
import { deref, globals, hasOwn } from '../base/primordials.js';
import {
  describeVersionClash,
  type InstrumentedModule,
  REGISTRY,
  REGISTRY_FORMAT,
  type Registry,
} from '../base/registry.js';
import { getDefaultExport, isObject } from '../base/values.js';
import { listLoadedExports } from './loaded.js';

export function getRegistry(): Registry | undefined {
  const found = (globals as { [REGISTRY]?: Registry })[REGISTRY];
  if (!found || found.format === REGISTRY_FORMAT) return found;
  throw new FakerError('NEEDS_REGISTER', describeVersionClash(found.build ?? '0.1.0', BUILD));
}

/** Returns the modules, oldest first. */
export function listInstrumentedModules(): InstrumentedModule[] {
  return pruneAndDeref(getRegistry()?.opened ?? []);
}

/** Leaves out the ES modules of `importAnew`, so that a search does not get slower with each call of that. */
export function listModulesWithoutReloads(): InstrumentedModule[] {
  const registry = getRegistry();
  return pruneAndDeref(registry?.withoutReloads ?? registry?.opened ?? []);
}

/** Returns the modules that hold copies of imported values. */
export function listImporters(): InstrumentedModule[] {
  const known = getRegistry();
  known?.collect();
  return pruneAndDeref(known?.importers ?? []);
}

/** Returns the modules that are still alive, and removes the collected ones from `known`. */
function pruneAndDeref(known: WeakRef<InstrumentedModule>[]): InstrumentedModule[] {
  const modules: InstrumentedModule[] = [];
  for (let index = 0; index < known.length; index++) {
    const module = deref(known[index]) as InstrumentedModule | undefined;
    if (!module) continue;
    known[modules.length] = known[index] as WeakRef<InstrumentedModule>;
    append(modules, module);
  }
  known.length = modules.length;
  return modules;
}

/** Returns `undefined` if the name turns out to be a TypeScript type, or is not initialized yet. */
export function readBinding(module: InstrumentedModule, position: number): unknown {
  try {
    return module.access(position);
  } catch {
    return undefined;
  }
}

/**
 * Returns the exports of all loaded modules except builtins. Some are known only through the modules that import them.
 */
export function listAllExports(): unknown[] {
  const found = listLoadedExports();
  forEach(listInstrumentedModules(), ({ exports, imports = [], views = [] }) => {
    append(found, exports);
    forEach(
      imports,
      (entry) => entry[2] === 'exports' || entry[1] === found[found.length - 1] || append(found, entry[1]),
    );
    forEach(
      views,
      (namespace) =>
        isObject(namespace) && !hasOwn(namespace, '__esModule') && append(found, getDefaultExport(namespace)),
    );
  });
  return found;
}
