// Finds a module's name, for labels.

import { filter } from '../base/collections.js';
import { getOriginal } from '../base/original.js';
import type { InstrumentedModule } from '../base/registry.js';
import { getDefaultExport, isObject, tryGet } from '../base/values.js';
import { getPackageName } from '../hosts/runners/packages.js';
import { findVitestFile } from '../hosts/runners/vitest.js';
import { getBuiltinName, isModuleNamespaceObject, listBuiltins } from '../hosts/runtime/current-host.js';
import { getInteropSource } from './compilers.js';
import { listInstrumentedModules, readBinding } from './instrumented.js';
import { findExportingModule } from './loaded.js';

/** Returns `undefined` if `target` is not a module, or if its file is unknown. */
export function getModuleName(target: object): string | undefined {
  const isNamespace = isModuleNamespaceObject(target);
  const inner = isNamespace ? getDefaultExport(target) : getInteropSource(target);
  const copied = isObject(inner) ? inner : target;
  // This call also registers `fs.promises`, which may never have been imported under its own name.
  listBuiltins();
  const builtin = getBuiltinName(target) ?? getBuiltinName(copied);
  if (builtin) return builtin.replace('/', '.');
  const instrumented = filter(
    listInstrumentedModules(),
    (module) => module.exports === target || (isNamespace && matchesNamespace(module, target)),
  )[0];
  const file =
    instrumented?.url ??
    findVitestFile(target) ??
    (findExportingModule(target) ?? findExportingModule(copied))?.filename;
  return file && getShortName(file);
}

/** A namespace does not name its module, so compare its values with the module's exports. */
function matchesNamespace(module: InstrumentedModule, namespace: object): boolean {
  const values = new Set(
    Array.from({ length: module.exported }, (_, position) => getOriginal(readBinding(module, position))),
  );
  const namespaceValues = new Set(
    Reflect.ownKeys(namespace).flatMap((key) => (typeof key === 'string' ? [getOriginal(tryGet(namespace, key))] : [])),
  );
  return (
    values.size > 0 && values.size === namespaceValues.size && [...namespaceValues].every((value) => values.has(value))
  );
}

function getShortName(file: string): string {
  const path = file.replaceAll('\\', '/').replace(/[?#].*/, '');
  return getPackageName(path) ?? /([^/]*?)(\/index)?(\.\w+)?$/.exec(path)?.[1] ?? path;
}
