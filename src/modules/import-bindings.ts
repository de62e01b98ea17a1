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
import { importers, registry, valueIn } from './instrumented.js';
import { viewRenewer } from './interop-namespaces.js';
import { renewerFor } from './loaded.js';

type Step = () => unknown;

/** A change that is about to be made. */
interface Change {
  readonly holder: object;
  readonly key: unknown;
  /** What the place has until then. */
  readonly replaced: Descriptor | undefined;
}

export const imports: ImportSync = {
  beforeWrite(holder, key) {
    // This comes first: the names of a builtin's exports are fixed when it is first handed out.
    const ofHost = renewerFor(holder);
    const ofOpened = registry() && importRenewer({ holder, key, replaced: getDescriptor(holder, key) });
    if (!ofHost) return ofOpened;
    return () => {
      ofHost(key);
      ofOpened?.();
    };
  },
  isReadForImport: isReadForImport,
};

/** A property that its imports follow. */
export function propertyAt(holder: object, key: PropertyKey): PropertyPlace {
  return new PropertyPlace(holder, key, imports);
}

/** Must be asked before the change. Returns what must run afterwards. */
export function importRenewer(change: Change): Step | undefined {
  const steps: Step[] = [];
  forEach(importers(), (module) => {
    forEach(module.imports ?? [], (entry) => {
      if (entry[1] === change.holder && entry[2] === change.key) append(steps, follow(module, entry, change));
    });
    forEach(
      servedImportsOf(module),
      (entry) => mayPassOn(module, entry, change) && append(steps, follow(module, entry, change)),
    );
    forEach(module.views ?? [], (view) => {
      const step = viewRenewer(module, view, change.holder, change.key as PropertyKey);
      if (step) append(steps, step);
    });
  });
  return steps.length > 0 ? () => forEach(steps, (step) => step()) : undefined;
}

/** Such a variable follows by itself, and is no place for a fake. */
export function isLiveImport({ imports }: InstrumentedModule, position: number): boolean {
  return some(imports ?? [], (entry) => entry[0] === position);
}

function currentOf(entry: LiveImport): unknown {
  return isObject(entry[1]) ? whileUpdatingImports(() => tryGet(entry[1] as object, entry[2])) : undefined;
}

const served = new SafeWeakMap<InstrumentedModule, LiveImport[]>();

/** The imports whose export is a getter, which may pass on what any other place holds. */
function servedImportsOf(module: InstrumentedModule): LiveImport[] {
  const isServed = (entry: LiveImport): unknown => isObject(entry[1]) && findDescriptor(entry[1], entry[2])?.get;
  if (!served.has(module)) served.set(module, filter(module.imports ?? [], isServed));
  return served.get(module) as LiveImport[];
}

/** Only running a getter tells what it passes on. This spares most of them that. */
function mayPassOn(module: InstrumentedModule, entry: LiveImport, { holder, key, replaced }: Change): boolean {
  if (entry[2] === key) return entry[1] !== holder;
  return (
    unfaked.has(entry) || !!replaced?.get || is(getOriginal(valueIn(module, entry[0])), getOriginal(replaced?.value))
  );
}

/** For an import that is following: its export and its copy before the first change, which may have differed. */
const unfaked = new SafeWeakMap<LiveImport, { readonly exported: unknown; readonly copy: unknown } | undefined>();

function follow(module: InstrumentedModule, entry: LiveImport, { holder, key, replaced }: Change): Step {
  const isSure = unfaked.has(entry) || (entry[2] === key && (entry[1] === holder || !!replaced?.get));
  // The accessor of a fake gives its new answer already, and so says nothing of what was.
  const first = replaced?.get && isSure ? undefined : { exported: currentOf(entry), copy: valueIn(module, entry[0]) };
  return () => {
    const current = currentOf(entry);
    if (!isSure && is(current, first?.exported)) return;
    if (!unfaked.has(entry)) unfaked.set(entry, first);
    const before = unfaked.get(entry);
    const isBack = before && is(current, before.exported);
    module.access(entry[0], [isBack ? before.copy : current]);
    if (isBack) unfaked.delete(entry);
  };
}
