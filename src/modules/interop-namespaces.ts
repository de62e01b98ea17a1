// A view is the copy that a compiler's helper makes of CommonJS, for a default import or an `import * as`.

import { filter, SafeWeakMap, some } from '../base/collections.js';
import { dataDescriptor, define, getDescriptor } from '../base/descriptor.js';
import { whileUpdatingImports } from '../base/import-updates.js';
import { create, getPrototypeOf, hasOwn, is, set } from '../base/primordials.js';
import type { InstrumentedModule } from '../base/registry.js';
import { getDefaultExport, isObject, tryGet } from '../base/values.js';
import { importers, valueIn } from './instrumented.js';
import { requiredModules } from './loaded.js';

/** For a view of a module that is one function or value: the entry of `require.cache` that it shows. */
const shownBy = new SafeWeakMap<object, object>();

/** Whether an opened module has made `object` for an import. */
export function isImportedView(object: object): boolean {
  if (!hasOwn(object, 'default') || hasOwn(object, '__esModule')) return false;
  return some(importers(), ({ views }) => some(views ?? [], (view) => view === object));
}

/** The entries of `require.cache` that `view` may show as its `default`. */
export function modulesShownBy(view: object): object[] {
  const known = shownBy.get(view);
  if (known) return [known];
  const found = filter(requiredModules(), ({ exports }) => is(exports, getDefaultExport(view)));
  if (found.length === 1) shownBy.set(view, found[0] as object);
  return found;
}

/** What makes a view of `module` follow a change to `holder[key]`, if it shows that. */
export function viewRenewer(
  module: InstrumentedModule,
  view: unknown,
  holder: object,
  key: PropertyKey,
): (() => unknown) | undefined {
  if (!isObject(view) || hasOwn(view, '__esModule')) return undefined;
  const current = (): unknown => whileUpdatingImports(() => tryGet(holder, key));
  if (getDefaultExport(view) === holder && key !== 'default') {
    return getDescriptor(view, key)?.writable ? () => set(view, key, current()) : undefined;
  }
  // A test's own import of a module that is one function stays real.
  if (key !== 'exports' || module.isTest || !showsWhole(view, holder)) return undefined;
  return () => set(view, 'default', current()) || replaceView(module, view, current());
}

function showsWhole(view: object, required: object): boolean {
  if (shownBy.has(view)) return shownBy.get(view) === required;
  if (!is(getDefaultExport(view), getDescriptor(required, 'exports')?.value)) return false;
  const modules = modulesShownBy(view);
  return modules.length === 1 && modules[0] === required;
}

/** esbuild locks the `default` of a view. So its variable gets an heir of the view, until the real one is back. */
function replaceView(module: InstrumentedModule, view: object, value: unknown): void {
  const heir = create(view);
  define(heir, 'default', dataDescriptor(value));
  for (let position = module.firstCopy; position < module.count; position++) {
    const held = valueIn(module, position);
    if (held === view || (isObject(held) && getPrototypeOf(held) === view)) {
      module.access(position, [is(value, getDefaultExport(view)) ? view : heir]);
    }
  }
}
