// A view is the copy that a compiler's helper makes of CommonJS, for a default import or an `import * as`.

import { filter, SafeWeakMap, some } from '../base/collections.js';
import { dataDescriptor, define, getDescriptor } from '../base/descriptor.js';
import { whileUpdatingImports } from '../base/import-updates.js';
import { create, getPrototypeOf, hasOwn, is, set } from '../base/primordials.js';
import type { InstrumentedModule } from '../base/registry.js';
import { getDefaultExport, isObject, tryGet } from '../base/values.js';
import { listImporters, readBinding } from './instrumented.js';
import { listRequiredModules } from './loaded.js';

/** For a view of a module that is one function or value: the entry of `require.cache` that it shows. */
const modulesByNamespace = new SafeWeakMap<object, object>();

/** Whether an opened module has made `object` for an import. */
export function isInteropNamespace(object: object): boolean {
  if (!hasOwn(object, 'default') || hasOwn(object, '__esModule')) return false;
  return some(listImporters(), ({ views }) => some(views ?? [], (namespace) => namespace === object));
}

/** The entries of `require.cache` that `view` may show as its `default`. */
export function findWrappedModules(namespace: object): object[] {
  const known = modulesByNamespace.get(namespace);
  if (known) return [known];
  const found = filter(listRequiredModules(), ({ exports }) => is(exports, getDefaultExport(namespace)));
  if (found.length === 1) modulesByNamespace.set(namespace, found[0] as object);
  return found;
}

/** What makes a view of `module` follow a change to `holder[key]`, if it shows that. */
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
  // A test's own import of a module that is one function stays real.
  if (key !== 'exports' || module.isTest || !wrapsWholeModule(namespace, owner)) return undefined;
  return () => set(namespace, 'default', current()) || replaceNamespace(module, namespace, current());
}

function wrapsWholeModule(namespace: object, required: object): boolean {
  if (modulesByNamespace.has(namespace)) return modulesByNamespace.get(namespace) === required;
  if (!is(getDefaultExport(namespace), getDescriptor(required, 'exports')?.value)) return false;
  const modules = findWrappedModules(namespace);
  return modules.length === 1 && modules[0] === required;
}

/** esbuild locks the `default` of a view. So its variable gets an heir of the view, until the real one is back. */
function replaceNamespace(module: InstrumentedModule, namespace: object, value: unknown): void {
  const replacement = create(namespace);
  define(replacement, 'default', dataDescriptor(value));
  for (let position = module.firstCopy; position < module.count; position++) {
    const held = readBinding(module, position);
    if (held === namespace || (isObject(held) && getPrototypeOf(held) === namespace)) {
      module.access(position, [is(value, getDefaultExport(namespace)) ? namespace : replacement]);
    }
  }
}
