// Lists the loaded modules, for any runtime and runner.

import { append, forEach, SafeWeakMap } from '../base/collections.js';
import { whileUpdatingImports } from '../base/import-updates.js';
import { hasOwn, stringKeys, toStringTag } from '../base/primordials.js';
import { warnIfBuiltinsAreMissed } from '../hosts/runners/detect-runner.js';
import { getJestRequireCache } from '../hosts/runners/jest.js';
import { findVitestNamespaces, getVitestExports, getVitestImportUpdater } from '../hosts/runners/vitest.js';
import { getBuiltinName, host, isProxy } from '../hosts/runtime/current-host.js';
import type { RequiredModule } from '../hosts/runtime/host.js';
import { findImportUpdaters } from '../hosts/runtime/import-updaters.js';
import { hasNode, nativeProcess, testProcess } from '../hosts/runtime/native.js';

let knownCache: Record<string, RequiredModule | undefined> | undefined;

function getRequireCache(): Record<string, RequiredModule | undefined> {
  knownCache ??= (hasNode && getJestRequireCache()) || host.requireCache();
  return knownCache;
}

export function listRequiredModules(): RequiredModule[] {
  const found: RequiredModule[] = [];
  const cache = getRequireCache();
  forEach(stringKeys(cache), (id) => {
    const module = cache[id];
    if (module) append(found, module);
  });
  return found;
}

const exporters = new SafeWeakMap<object, RequiredModule>();

/** Returns the module whose `exports` is `object`. A miss is not cached, since the object may be exported later. */
export function findExportingModule(object: object): RequiredModule | undefined {
  const known = exporters.get(object);
  if (known?.exports === object) return known;
  const cache = getRequireCache();
  const ids = stringKeys(cache);
  for (let index = 0; index < ids.length; index++) {
    const module = cache[ids[index] as string];
    if (module?.exports === object) return exporters.set(object, module) && module;
  }
  return undefined;
}

/** True unless the object is a Proxy, `process`, `process.env`, a module or an interop namespace. */
export function isOrdinary(object: object): boolean {
  if (isProxy(object) !== false || object === testProcess || object === testProcess.env) return false;
  // A real namespace also has `Symbol.toStringTag`.
  if (hasOwn(object, toStringTag) || hasOwn(object, '__esModule') || hasOwn(object, 'default')) return false;
  return !getBuiltinName(object) && !findExportingModule(object) && findVitestNamespaces(object).length === 0;
}

/** Returns the exports of all loaded modules except builtins. */
export function listLoadedExports(): unknown[] {
  const found = getVitestExports();
  forEach(listRequiredModules(), (module) => append(found, module.exports));
  return found;
}

/** Returns the function that updates the named imports of `owner` after a change, if it has any. */
export function getImportUpdater(owner: object): ((key: PropertyKey) => void) | undefined {
  const updateNode = host.getBuiltinImportUpdater(owner);
  if (updateNode) warnIfBuiltinsAreMissed();
  const updateRunner = getVitestImportUpdater(owner);
  const updatePlugins = hasNode ? findImportUpdaters(nativeProcess)?.getUpdater(owner) : undefined;
  if (!updateNode && !updateRunner && !updatePlugins) return undefined;
  return (key) =>
    whileUpdatingImports(() => {
      updateNode?.();
      updateRunner?.(key);
      updatePlugins?.(key);
    });
}
