// Which modules Node has loaded. Named imports of its own are copies, which it renews only when it is asked to.

import { callSite } from '../base/call-site.js';
import { append, each, keysOfMap, SafeMap, some } from '../base/collections.js';
import { withProperty } from '../base/descriptor.js';
import { execute, ownKeys, SafeError } from '../base/intrinsics.js';
import { loadBuiltin, nativeProcess } from './node.js';

type Loader = Pick<typeof import('node:module'), 'builtinModules' | 'createRequire' | 'syncBuiltinESMExports'>;
let capturedLoader: Loader | undefined;

/** `node:module` is slow to load, so it is captured only before the first change to a builtin. */
function loader(): Loader {
  if (capturedLoader) return capturedLoader;
  const { builtinModules, createRequire, syncBuiltinESMExports } = loadBuiltin('module');
  capturedLoader = { builtinModules, createRequire, syncBuiltinESMExports };
  return capturedLoader;
}

/** What the modules that `require` has loaded export. Under Jest, this leads to Jest's own registry. */
export function requiredExports(): unknown[] {
  const found: unknown[] = [];
  const { cache } = loader().createRequire(nativeProcess.execPath);
  for (const id of each(ownKeys(cache))) append(found, cache[id as string]?.exports);
  return found;
}

/** Node lists every module that it has loaded. Bun and Deno leave the list empty. */
const loadList = (nativeProcess as { moduleLoadList?: string[] }).moduleLoadList ?? [];
let listed = 0;

const names = new SafeMap<object, string>();
const imported = new SafeMap<object, true>();
names.set(nativeProcess, 'process');

function add(name: string): void {
  const exports = loadBuiltin(`node:${name}`);
  if (exports && !names.has(exports)) names.set(exports, name);
}

function catchUp(): void {
  while (listed < loadList.length) {
    const name = execute(/^NativeModule (?!internal\/)(.*)/, loadList[listed++] as string)?.[1];
    if (name) add(name);
  }
}

/** The name of the builtin module that `holder` is. */
export function builtinName(holder: object): string | undefined {
  catchUp();
  return names.get(holder);
}

/** Every builtin module that can have handed out a function. */
export function builtinHolders(): object[] {
  catchUp();
  const loaded: string[] = [];
  names.forEach((name) => void append(loaded, name));
  for (const name of each(loader().builtinModules)) {
    // `fs.promises` serves its module without listing it. With no list at all, every module that
    // loads without a warning is a candidate.
    const wanted = loadList.length
      ? some(loaded, (parent) => name === `${parent}/promises`)
      : !execute(/^_|:|^(bun|punycode|sys|trace_events|wasi)$/, name);
    if (wanted) add(name);
  }
  return keysOfMap(names);
}

/** What must run after a change to `holder` for named imports to follow, if it may be a builtin. */
export function renewerFor(holder: object): (() => void) | undefined {
  if (loadList.length > 0 && builtinName(holder) === undefined) return undefined;
  const { syncBuiltinESMExports } = loader();
  return () => fillImports(syncBuiltinESMExports);
}

let filling = false;

/** Runs `work`, whose reads fill named imports, and are none by the code under test. */
export function fillImports<Result>(work: () => Result): Result {
  const before = filling;
  filling = true;
  try {
    return work();
  } finally {
    filling = before;
  }
}

/**
 * Node also fills the named imports when a module is first imported, which an isolate may do.
 * Only the stack tells that read from any other, so it is checked until the import has happened.
 */
export function isFillingImport(holder: object, isolated: boolean): boolean {
  if (!names.has(holder)) return filling;
  const found = filling || (isolated && !imported.has(holder) && isCalledByLoader());
  if (found) imported.set(holder, true);
  return found;
}

function isCalledByLoader(): boolean {
  const isLoader = (_: Error, sites: NodeJS.CallSite[]): boolean =>
    some(sites, (site) => site.getFunctionName() === 'syncExports');
  const found: unknown = withProperty(SafeError, 'prepareStackTrace', isLoader, () => callSite().stack);
  return found === true;
}
