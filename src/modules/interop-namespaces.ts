// An interop namespace is the object that a compiler's helper, such as `__importStar`, creates for a default import or
// an `import * as` of CommonJS. It holds copies of the exports, which this file keeps up to date.

import { filter, SafeWeakMap, some } from '../base/collections.js';
import { dataDescriptor, define, getDescriptor } from '../base/descriptor.js';
import { whileUpdatingImports } from '../base/import-updates.js';
import { create, getPrototypeOf, hasOwn, is, set } from '../base/primordials.js';
import type { InstrumentedModule } from '../base/registry.js';
import { getDefaultExport, isObject, tryGet } from '../base/values.js';
import { listImporters, readBinding } from './instrumented.js';
import { listRequiredModules } from './loaded.js';

/**
 * For a module whose `module.exports` is a single function or value: maps its namespace to its `require.cache` entry.
 */
const modulesByNamespace = new SafeWeakMap<object, object>();

/** True if `object` is an interop namespace of an instrumented module. */
export function isInteropNamespace(object: object): boolean {
  if (!hasOwn(object, 'default') || hasOwn(object, '__esModule')) return false;
  return some(listImporters(), ({ views }) => some(views ?? [], (namespace) => namespace === object));
}

/** Returns the `require.cache` entries whose `exports` is the `default` of `namespace`. */
export function findWrappedModules(namespace: object): object[] {
  const known = modulesByNamespace.get(namespace);
  if (known) return [known];
  const found = filter(listRequiredModules(), ({ exports }) => is(exports, getDefaultExport(namespace)));
  if (found.length === 1) modulesByNamespace.set(namespace, found[0] as object);
  return found;
}

/** If `namespace` has a copy of `owner[key]`, returns the function that updates that copy. */
export function prepareNamespaceUpdate(
  module: InstrumentedModule,
  namespace: unknown,
  owner: object,
  key: PropertyKey,
): (() => unknown) | undefined {
  if (!isObject(namespace) || hasOwn(namespace, '__esModule')) return undefined;
  const current = (): unknown => whileUpdatingImports(() => tryGet(owner, key));
  if (getDefaultExport(namespace) === owner && key !== 'default') {
    return getDescriptor(namespace, key)?.writable ? () => set(namespace, key, current()) : undefined;
  }
  // When a module exports a single function, the test file's own import of it stays real.
  if (key !== 'exports' || module.isTest || !wrapsWholeModule(namespace, owner)) return undefined;
  return () => set(namespace, 'default', current()) || replaceNamespace(module, namespace, current());
}

function wrapsWholeModule(namespace: object, required: object): boolean {
  if (modulesByNamespace.has(namespace)) return modulesByNamespace.get(namespace) === required;
  if (!is(getDefaultExport(namespace), getDescriptor(required, 'exports')?.value)) return false;
  const modules = findWrappedModules(namespace);
  return modules.length === 1 && modules[0] === required;
}

/**
 * In esbuild's namespace, `default` is read-only. So until the fake is restored, the importing module's variable points
 * to a new object that inherits from the namespace and has its own `default`.
 */
function replaceNamespace(module: InstrumentedModule, namespace: object, value: unknown): void {
  const replacement = create(namespace);
  define(replacement, 'default', dataDescriptor(value));
  for (let position = module.firstCopy; position < module.count; position++) {
    const bindingValue = readBinding(module, position);
    if (bindingValue === namespace || (isObject(bindingValue) && getPrototypeOf(bindingValue) === namespace)) {
      module.access(position, [is(value, getDefaultExport(namespace)) ? namespace : replacement]);
    }
  }
}
