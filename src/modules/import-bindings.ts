// Node, the runners and the compilers serve some imports from copies. These follow each change that the library makes.

import { append, filter, forEach, SafeWeakMap, some } from '../base/collections.js';
import { type Descriptor, findDescriptor, getDescriptor } from '../base/descriptor.js';
import { whileUpdatingImports } from '../base/import-updates.js';
import { getOriginal } from '../base/original.js';
import { is } from '../base/primordials.js';
import type { InstrumentedModule, LiveImport } from '../base/registry.js';
import { isObject, tryGet } from '../base/values.js';
import { type ImportSync, PropertyPlace } from '../core/places/property.js';
import { isReadForImport } from '../hosts/runtime/node-modules.js';
import { getRegistry, listImporters, readBinding } from './instrumented.js';
import { prepareNamespaceUpdate } from './interop-namespaces.js';
import { getImportUpdater } from './loaded.js';

type Step = () => unknown;

/** A change that is about to be made. */
interface Change {
  readonly owner: object;
  readonly key: unknown;
  /** What the place has until then. */
  readonly replaced: Descriptor | undefined;
}

export const importSync: ImportSync = {
  beforeWrite(owner, key) {
    // This comes first: the names of a builtin's exports are fixed when it is first handed out.
    const updateHostImports = getImportUpdater(owner);
    const updateBindings = getRegistry() && prepareImportUpdate({ owner, key, replaced: getDescriptor(owner, key) });
    if (!updateHostImports) return updateBindings;
    return () => {
      updateHostImports(key);
      updateBindings?.();
    };
  },
  isReadForImport: isReadForImport,
};

/** A property that its imports follow. */
export function createPropertyPlace(owner: object, key: PropertyKey): PropertyPlace {
  return new PropertyPlace(owner, key, importSync);
}

/** Must be asked before the change. Returns what must run afterwards. */
export function prepareImportUpdate(change: Change): Step | undefined {
  const steps: Step[] = [];
  forEach(listImporters(), (module) => {
    forEach(module.imports ?? [], (entry) => {
      if (entry[1] === change.owner && entry[2] === change.key)
        append(steps, prepareBindingUpdate(module, entry, change));
    });
    forEach(
      getGetterImports(module),
      (entry) => mayForward(module, entry, change) && append(steps, prepareBindingUpdate(module, entry, change)),
    );
    forEach(module.views ?? [], (namespace) => {
      const step = prepareNamespaceUpdate(module, namespace, change.owner, change.key as PropertyKey);
      if (step) append(steps, step);
    });
  });
  return steps.length > 0 ? () => forEach(steps, (step) => step()) : undefined;
}

/** Such a variable follows by itself, and is no place for a fake. */
export function isLiveImport({ imports }: InstrumentedModule, position: number): boolean {
  return some(imports ?? [], (entry) => entry[0] === position);
}

function readCurrentExport(entry: LiveImport): unknown {
  return isObject(entry[1]) ? whileUpdatingImports(() => tryGet(entry[1] as object, entry[2])) : undefined;
}

const getterImports = new SafeWeakMap<InstrumentedModule, LiveImport[]>();

/** The imports whose export is a getter, which may pass on what any other place holds. */
function getGetterImports(module: InstrumentedModule): LiveImport[] {
  const isGetter = (entry: LiveImport): unknown => isObject(entry[1]) && findDescriptor(entry[1], entry[2])?.get;
  if (!getterImports.has(module)) getterImports.set(module, filter(module.imports ?? [], isGetter));
  return getterImports.get(module) as LiveImport[];
}

/** Only running a getter tells what it passes on. This spares most of them that. */
function mayForward(module: InstrumentedModule, entry: LiveImport, { owner, key, replaced }: Change): boolean {
  if (entry[2] === key) return entry[1] !== owner;
  return (
    valuesBeforeFake.has(entry) ||
    !!replaced?.get ||
    is(getOriginal(readBinding(module, entry[0])), getOriginal(replaced?.value))
  );
}

/** For an import that is following: its export and its copy before the first change, which may have differed. */
const valuesBeforeFake = new SafeWeakMap<
  LiveImport,
  { readonly exported: unknown; readonly copy: unknown } | undefined
>();

function prepareBindingUpdate(module: InstrumentedModule, entry: LiveImport, { owner, key, replaced }: Change): Step {
  const isAffected = valuesBeforeFake.has(entry) || (entry[2] === key && (entry[1] === owner || !!replaced?.get));
  // The accessor of a fake gives its new answer already, and so says nothing of what was.
  const first =
    replaced?.get && isAffected
      ? undefined
      : { exported: readCurrentExport(entry), copy: readBinding(module, entry[0]) };
  return () => {
    const current = readCurrentExport(entry);
    if (!isAffected && is(current, first?.exported)) return;
    if (!valuesBeforeFake.has(entry)) valuesBeforeFake.set(entry, first);
    const before = valuesBeforeFake.get(entry);
    const isRestored = before && is(current, before.exported);
    module.access(entry[0], [isRestored ? before.copy : current]);
    if (isRestored) valuesBeforeFake.delete(entry);
  };
}
