// Lists the builtins that Node has loaded, and updates their named imports, which Node does not do by itself.

import type { SyntheticModule } from 'node:vm';
import { getRawStack } from '../../base/call-site.js';
import { append, forEach, keysOfMap, SafeMap, some } from '../../base/collections.js';
import { isUpdatingImports } from '../../base/import-updates.js';
import { get, regexpExec } from '../../base/primordials.js';
import { hasNode, loadBuiltin, nativeProcess } from './native.js';

type Loader = Pick<typeof import('node:module'), 'builtinModules' | 'createRequire' | 'syncBuiltinESMExports'>;
let capturedLoader: Loader | undefined;

/** `node:module` takes time to load, so it is captured only when it is first needed. */
function getLoader(): Loader {
  if (capturedLoader) return capturedLoader;
  const { builtinModules, createRequire, syncBuiltinESMExports } = loadBuiltin('module');
  capturedLoader = { builtinModules, createRequire, syncBuiltinESMExports };
  return capturedLoader;
}

/** Under Jest 30, this returns Jest's own list. */
export function requireCache(): NodeJS.Require['cache'] {
  return getLoader().createRequire(nativeProcess.execPath).cache;
}

/**
 * True if this CommonJS file has `exports.key = other.inner`, as a bundler writes a renamed re-export. We must read the
 * source, because at run time such a barrel looks the same as `{ onError: noop }`.
 */
export function renamesExport(file: string | undefined, key: PropertyKey, inner: PropertyKey): boolean {
  if (!file || !/^\w+ \w+$/.test(`${String(key)} ${String(inner)}`)) return false;
  const statement = new RegExp(
    `\\bexports\\.${String(key)}\\s*=\\s*(require\\([^)]*\\)|[\\w$]+)\\.${String(inner)}\\b`,
  );
  try {
    return statement.test(loadBuiltin('fs').readFileSync(file, 'utf8'));
  } catch {
    return false;
  }
}

/** Node lists every builtin that it has loaded here. Bun and Deno leave the list empty. */
const loadList = (nativeProcess as { moduleLoadList?: string[] } | undefined)?.moduleLoadList ?? [];
let listedCount = 0;

const builtinNames = new SafeMap<object, string>();
const importedBuiltins = new SafeMap<object, true>();
if (hasNode) builtinNames.set(nativeProcess, 'process');

function addBuiltin(name: string): void {
  const exports = loadBuiltin(`node:${name}`);
  if (exports && !builtinNames.has(exports)) builtinNames.set(exports, name);
}

function listNewBuiltins(): void {
  while (listedCount < loadList.length) {
    const name = regexpExec(/^NativeModule (?!internal\/)(.*)/, loadList[listedCount++] as string)?.[1];
    if (name) addBuiltin(name);
  }
}

export function getBuiltinName(owner: object): string | undefined {
  if (listedCount < loadList.length) listNewBuiltins();
  return builtinNames.get(owner);
}

/** Returns the builtin only if something has loaded it already. */
export function getLoadedBuiltin(name: string): object | undefined {
  return loadList.includes(`NativeModule ${name}`) ? loadBuiltin(`node:${name}`) : undefined;
}

export function listBuiltins(): object[] {
  listNewBuiltins();
  const loaded: string[] = [];
  builtinNames.forEach((name) => void append(loaded, name));
  forEach(getLoader().builtinModules, (name) => {
    // Reading `fs.promises` loads that module without listing it. If there is no list at all, include every builtin
    // that loads without a warning.
    const wanted = loadList.length
      ? some(loaded, (parent) => name === `${parent}/promises`)
      : !regexpExec(/^_|:|^(bun|punycode|sys|trace_events|wasi)$/, name);
    if (wanted) addBuiltin(name);
  });
  return keysOfMap(builtinNames);
}

export function getBuiltinImportUpdater(owner: object): (() => void) | undefined {
  if (loadList.length > 0 && getBuiltinName(owner) === undefined) return undefined;
  const { syncBuiltinESMExports } = getLoader();
  return syncBuiltinESMExports;
}

/**
 * True if Node is reading the property for a named import. That also happens at the first import of a builtin, perhaps
 * inside an isolate. Only the stack reveals that read, so we check the stack until the import has happened.
 */
export function isReadForImport(owner: object, isolated: boolean): boolean {
  if (!builtinNames.has(owner)) return isUpdatingImports();
  const found = isUpdatingImports() || (isolated && !importedBuiltins.has(owner) && isCalledByLoader());
  if (found) importedBuiltins.set(owner, true);
  return found;
}

function isCalledByLoader(): boolean {
  return some(getRawStack(), (site) => site.getFunctionName() === 'syncExports');
}

/** Updates one export of a synthetic module that a runner has created for `owner`. */
export function updateExport(module: SyntheticModule, owner: object, key: PropertyKey): void {
  if (typeof key === 'string' && key !== 'default' && key in module.namespace) module.setExport(key, get(owner, key));
}
