// Turns the arguments of `importAnew` into a `Plan`.

import { isObject } from '../../base/values.js';
import type { ReloadRequest } from '../request.js';
import { Module, resolveFrom, toUrl } from './node-module.js';
import type { Key, Plan } from './plan.js';

const { existsSync, realpathSync } = process.getBuiltinModule('fs');
const { join } = process.getBuiltinModule('path');

let lastId = 0;

/** A failed resolution is slow, and tests resolve the same keys and imports again and again. */
const resolvedKeys = new Map<string, string | undefined>();

export function resolveCached(specifier: string, base: string): string | undefined {
  const id = `${base} ${specifier}`;
  if (!resolvedKeys.has(id)) resolvedKeys.set(id, resolveFrom(base, specifier));
  return resolvedKeys.get(id);
}

/** Looks for the folder itself, because `require` cannot resolve a package that exports only for `import`. */
export function findPackageFolder(name: string, base: string): string | undefined {
  const folder = (Module.createRequire(base).resolve.paths(name) ?? [])
    .map((parent) => join(parent, name))
    .find(existsSync);
  return folder && `${toUrl(realpathSync(folder))}/`;
}

const listNames = (exports: object): string[] => [...new Set(['default', ...Object.keys(exports)])];

/** The first key of every plan is our own stand-in for `node:module`. */
const MODULE_KEY: Key = { specifier: 'node:module', kind: 'whole', required: 'node:module', names: listNames(Module) };

export function createPlan(request: ReloadRequest): Plan {
  const { caller, fakedFiles, shallow, packages } = request;
  const keys = request.standIns.map(({ specifier, standIn }) => {
    const exports = standIn.kind !== 'removed' && isObject(standIn.exports) ? standIn.exports : {};
    const names = listNames(exports);
    return { specifier, kind: standIn.kind, required: resolveCached(specifier, caller), names };
  });
  const packageFolders = packages.flatMap((name) => findPackageFolder(name, caller) ?? []);
  return {
    id: ++lastId,
    caller,
    keys: [MODULE_KEY, ...keys],
    fakedFiles,
    shallow,
    packages,
    packageFolders,
    root: undefined,
  };
}
