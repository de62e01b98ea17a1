// For some imports, Node, a runner or a compiler copies the exported value once. This file updates those copies after
// each change that the library makes.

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
  /** The descriptor that the change will overwrite. */
  readonly replaced: Descriptor | undefined;
}

export const importSync: ImportSync = {
  beforeWrite(owner, key) {
    // Do this before the write, because Node fixes the list of a
    // builtin's export names when it first returns the builtin.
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

/** Creates a place whose writes also update the named imports. */
export function createPropertyPlace(owner: object, key: PropertyKey): PropertyPlace {
  return new PropertyPlace(owner, key, importSync);
}

/** Call this before the change. It returns the function to call after the change, if any import is affected. */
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

/** True for a binding that we keep in step with its export. Such a binding needs no fake of its own. */
export function isLiveImport({ imports }: InstrumentedModule, position: number): boolean {
  return some(imports ?? [], (entry) => entry[0] === position);
}

function readCurrentExport(entry: LiveImport): unknown {
  return isObject(entry[1]) ? whileUpdatingImports(() => tryGet(entry[1] as object, entry[2])) : undefined;
}

const getterImports = new SafeWeakMap<InstrumentedModule, LiveImport[]>();

/** Returns the imports whose export is a getter. A getter may forward the value of any other place. */
function getGetterImports(module: InstrumentedModule): LiveImport[] {
  const isGetter = (entry: LiveImport): unknown => isObject(entry[1]) && findDescriptor(entry[1], entry[2])?.get;
  if (!getterImports.has(module)) getterImports.set(module, filter(module.imports ?? [], isGetter));
  return getterImports.get(module) as LiveImport[];
}

/** Only running a getter shows what it forwards. This check avoids running most getters. */
function mayForward(module: InstrumentedModule, entry: LiveImport, { owner, key, replaced }: Change): boolean {
  if (entry[2] === key) return entry[1] !== owner;
  return (
    valuesBeforeFake.has(entry) ||
    !!replaced?.get ||
    is(getOriginal(readBinding(module, entry[0])), getOriginal(replaced?.value))
  );
}

/** For each updated import: the export's value and the binding's value before the first fake. The two can differ. */
const valuesBeforeFake = new SafeWeakMap<
  LiveImport,
  { readonly exported: unknown; readonly copy: unknown } | undefined
>();

function prepareBindingUpdate(module: InstrumentedModule, entry: LiveImport, { owner, key, replaced }: Change): Step {
  const isAffected = valuesBeforeFake.has(entry) || (entry[2] === key && (entry[1] === owner || !!replaced?.get));
  // A fake's accessor already returns the new value, so it cannot tell us the earlier one.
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
