// Node and the compilers serve some imports from copies. These follow each change that the library makes.

import { append, filter, forEach, SafeWeakMap, some } from '../base/collections.js';
import { describe, findDescriptor } from '../base/descriptor.js';
import { hasOwn, is, set } from '../base/intrinsics.js';
import { linkOf } from '../base/original.js';
import type { LiveImport, OpenedModule } from '../base/registry.js';
import { isObject, peek } from '../base/values.js';
import { defaultOf, fillImports, requiredModules } from '../hosts/index.js';
import { openedModules, registry } from './opened.js';

/** The holders that have been changed. A later import of one may be served what it had before, or had meanwhile. */
const changed = new SafeWeakMap<object, true>();
/** For a view of a module that is one function or value: the entry of `require.cache` that it shows. */
const shownBy = new SafeWeakMap<object, object>();

function currentOf(entry: LiveImport): unknown {
  return isObject(entry[1]) ? fillImports(() => peek(entry[1] as object, entry[2])) : undefined;
}

function isServed(entry: LiveImport): boolean {
  return isObject(entry[1]) && !!findDescriptor(entry[1], entry[2])?.get;
}

function catchUp(module: OpenedModule): void {
  forEach(module.imports ?? [], (entry) => {
    if (!isObject(entry[1]) || !(changed.has(entry[1]) || isServed(entry))) return;
    const current = currentOf(entry);
    if (changed.has(entry[1]) || linkOf(current) || linkOf(module.access(entry[0]))) module.access(entry[0], [current]);
  });
}

/** Such a variable follows by itself, and is no place for a fake. */
export function isLiveImport({ imports }: OpenedModule, position: number): boolean {
  return some(imports ?? [], (entry) => entry[0] === position);
}

/** The module that `object` is a compiler's copy of, if an opened module has made it for an import. */
export function viewedBy(object: object): { module: unknown } | undefined {
  if (!hasOwn(object, 'default') || hasOwn(object, '__esModule')) return undefined;
  const isView = some(openedModules(), ({ views }) => some(views ?? [], (view) => view === object));
  return isView ? { module: defaultOf(object) } : undefined;
}

/** The entries of `require.cache` that `view` may show as its `default`. */
export function modulesShownBy(view: object): object[] {
  const known = shownBy.get(view);
  if (known) return [known];
  const found = filter(requiredModules(), ({ exports }) => is(exports, defaultOf(view)));
  if (found.length === 1) shownBy.set(view, found[0] as object);
  return found;
}

/** Must be asked before `holder[key]` is written. Returns what must run afterwards. */
export function importRenewer(holder: object, key: PropertyKey | undefined): (() => void) | undefined {
  const opened = registry();
  if (!opened) return undefined;
  opened.added = catchUp;
  changed.set(holder, true);
  const steps: (() => unknown)[] = [];
  forEach(openedModules(), (module) => {
    if (module.imports) forEach(module.imports, (entry) => noteImport(module, entry, holder, key, steps));
    if (module.views && key !== undefined) forEach(module.views, (view) => noteView(module, view, holder, key, steps));
  });
  return steps.length > 0 ? () => forEach(steps, (step) => step()) : undefined;
}

function noteImport(
  module: OpenedModule,
  entry: LiveImport,
  holder: object,
  key: unknown,
  steps: (() => unknown)[],
): void {
  if (entry[1] === holder && entry[2] === key) append(steps, () => module.access(entry[0], [currentOf(entry)]));
  else if (isServed(entry)) {
    // Only trying it tells what a getter passes on.
    const before = currentOf(entry);
    append(steps, () => is(currentOf(entry), before) || module.access(entry[0], [currentOf(entry)]));
  }
}

function noteView(
  module: OpenedModule,
  view: unknown,
  holder: object,
  key: PropertyKey,
  steps: (() => unknown)[],
): void {
  if (!isObject(view) || hasOwn(view, '__esModule')) return;
  const shown = defaultOf(view);
  if (shown === holder && key !== 'default') {
    if (describe(view, key)?.writable)
      append(steps, () =>
        set(
          view,
          key,
          fillImports(() => peek(holder, key)),
        ),
      );
    return;
  }
  // A test's own import of a module that is one function stays real.
  if (key !== 'exports' || module.isTest || !is(shown, peek(holder, key))) return;
  const modules = modulesShownBy(view);
  if (modules.length === 1 && modules[0] === holder) append(steps, () => set(view, 'default', peek(holder, key)));
}
