// A runner or a loader may copy a module's exports and give the copies to named imports. A plugin that can update those
// copies registers a function here, and the library calls it after each change.

import { concat, filter, forEach, SafeWeakMap } from '../../base/collections.js';

/** The updaters are stored on the real `process`, the only object that a plugin and the library share across realms. */
export const IMPORT_UPDATERS: symbol = Symbol.for('fakethrough.followers');

type UpdateImport = (key: PropertyKey) => void;

export interface ImportUpdaters {
  /** `update` is kept only while `anchor` lives, because a builtin outlives the realms that import it. */
  add(owner: object, anchor: object, update: UpdateImport): void;
  getUpdater(owner: object): UpdateImport | undefined;
}

export function findImportUpdaters(nativeProcess: object): ImportUpdaters | undefined {
  return (nativeProcess as Record<symbol, ImportUpdaters | undefined>)[IMPORT_UPDATERS];
}

export function getOrCreateImportUpdaters(nativeProcess: object): ImportUpdaters {
  if (!(IMPORT_UPDATERS in nativeProcess))
    Object.defineProperty(nativeProcess, IMPORT_UPDATERS, { value: createImportUpdaters() });
  return Reflect.get(nativeProcess, IMPORT_UPDATERS);
}

function createImportUpdaters(): ImportUpdaters {
  const byExports = new SafeWeakMap<object, WeakRef<UpdateImport>[]>();
  const byAnchor = new SafeWeakMap<object, UpdateImport[]>();
  return {
    add(owner, anchor, update) {
      byAnchor.set(anchor, concat(byAnchor.get(anchor) ?? [], [update]));
      const alive = filter(byExports.get(owner) ?? [], (known) => known.deref());
      byExports.set(owner, concat(alive, [new WeakRef(update)]));
    },
    getUpdater(owner) {
      const known = byExports.get(owner);
      if (!known) return undefined;
      return (key) => {
        forEach(known, (update) => update.deref()?.(key));
      };
    },
  };
}
