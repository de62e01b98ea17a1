// The modules that a plugin has opened, as far as they are still in use.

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

/** Oldest first. */
export function listInstrumentedModules(): InstrumentedModule[] {
  return pruneAndDeref(getRegistry()?.opened ?? []);
}

/** Those that hold copies of what they import. */
export function listImporters(): InstrumentedModule[] {
  const known = getRegistry();
  known?.collect();
  return pruneAndDeref(known?.importers ?? []);
}

/** It also takes the others off the list. */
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

/** A name may turn out to be a type, or not to be set yet. */
export function readBinding(module: InstrumentedModule, position: number): unknown {
  try {
    return module.access(position);
  } catch {
    return undefined;
  }
}

/** What all the loaded modules export, but for the builtins. Some are known only by what a module has said of them. */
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
