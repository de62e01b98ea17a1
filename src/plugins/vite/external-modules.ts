import { SafeMap } from '../../base/collections.js';
import { get, hasOwn } from '../../base/primordials.js';
import { getDefaultExport, isObject } from '../../base/values.js';
import { getEvaluator } from '../../hosts/runners/vitest-internals.js';
import { getOrCreateImportUpdaters } from '../../hosts/runtime/import-updaters.js';
import { loadBuiltin, nativeProcess } from '../../hosts/runtime/native.js';
import { getBuiltinName, requireCache } from '../../hosts/runtime/node-modules.js';

/**
 * Runs in the worker. Vitest lets Node load external modules, and wraps each in an interop Proxy that holds copies of
 * the exports. This keeps those copies up to date.
 */
export function trackExternalModules(realm: object): void {
  const evaluator = getEvaluator(realm);
  const method = evaluator?.runExternalModule ? 'runExternalModule' : 'interopedImport';
  const load = evaluator?.[method];
  // With `--no-isolate`, the setup file runs again for each test file.
  if (!evaluator || !load || hasOwn(evaluator, method)) return;
  const namespaces = new Map<string, object>();
  const { shouldInterop } = evaluator;
  evaluator.shouldInterop = (path, namespace) => {
    namespaces.set(path, namespace);
    return shouldInterop.call(evaluator, path, namespace);
  };
  evaluator[method] = async (id) => {
    const interopProxy = await load.call(evaluator, id);
    const path = evaluator.convertIdToImportUrl?.(id) ?? id;
    const namespace = namespaces.get(path);
    return namespace && namespace !== interopProxy ? createLiveNamespace(interopProxy, namespace, path) : interopProxy;
  };
}

function createLiveNamespace(interopProxy: object, namespace: object, path: string): object {
  const exports = getDefaultExport(namespace);
  const file = path.startsWith('file:') ? loadBuiltin('url').fileURLToPath(path) : path;
  const required = requireCache()[file];
  const showsDefault = get(interopProxy, 'default') === exports;
  const updated = new SafeMap<PropertyKey, unknown>();
  const current = new Proxy(interopProxy, {
    get(_, key) {
      if (updated.has(key)) return updated.get(key);
      return key === 'default' && showsDefault ? get(namespace, key) : get(interopProxy, key);
    },
  });
  const isCopied = required?.exports === exports || (isObject(exports) && getBuiltinName(exports));
  if (!isCopied || !isObject(exports)) return current;
  getOrCreateImportUpdaters(nativeProcess).add(exports, current, (key) => {
    // If Vitest's Proxy reads this key from the module itself, there is no copy to update.
    if (key === 'default' ? !showsDefault : showsDefault && key in namespace) updated.set(key, get(exports, key));
  });
  if (required && showsDefault) {
    getOrCreateImportUpdaters(nativeProcess).add(required, current, () => updated.set('default', required.exports));
  }
  return current;
}
