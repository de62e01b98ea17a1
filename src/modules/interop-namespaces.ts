// A view is the copy that a compiler's helper makes of CommonJS, for a default import or an `import * as`.

import { filter, SafeWeakMap, some } from '../base/collections.js';
import { define, describe, holding } from '../base/descriptor.js';
import { whileCopying } from '../base/import-updates.js';
import { create, getPrototypeOf, hasOwn, is, set } from '../base/primordials.js';
import type { OpenedModule } from '../base/registry.js';
import { defaultOf, isObject, peek } from '../base/values.js';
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
  const found = filter(requiredModules(), ({ exports }) => is(exports, defaultOf(view)));
  if (found.length === 1) shownBy.set(view, found[0] as object);
  return found;
}

/** What makes a view of `module` follow a change to `holder[key]`, if it shows that. */
export function viewRenewer(
  module: OpenedModule,
  view: unknown,
  holder: object,
  key: PropertyKey,
): (() => unknown) | undefined {
  if (!isObject(view) || hasOwn(view, '__esModule')) return undefined;
  const current = (): unknown => whileCopying(() => peek(holder, key));
  if (defaultOf(view) === holder && key !== 'default') {
    return describe(view, key)?.writable ? () => set(view, key, current()) : undefined;
  }
  // A test's own import of a module that is one function stays real.
  if (key !== 'exports' || module.isTest || !showsWhole(view, holder)) return undefined;
  return () => set(view, 'default', current()) || replaceView(module, view, current());
}

function showsWhole(view: object, required: object): boolean {
  if (shownBy.has(view)) return shownBy.get(view) === required;
  if (!is(defaultOf(view), describe(required, 'exports')?.value)) return false;
  const modules = modulesShownBy(view);
  return modules.length === 1 && modules[0] === required;
}

/** esbuild locks the `default` of a view. So its variable gets an heir of the view, until the real one is back. */
function replaceView(module: OpenedModule, view: object, value: unknown): void {
  const heir = create(view);
  define(heir, 'default', holding(value));
  for (let position = module.firstCopy; position < module.count; position++) {
    const held = valueIn(module, position);
    if (held === view || (isObject(held) && getPrototypeOf(held) === view)) {
      module.access(position, [is(value, defaultOf(view)) ? view : heir]);
    }
  }
}
