// Named imports of Node's own modules are copies, which Node renews only when it is asked to.

import { callSite } from '../base/call-site.js';
import { withProperty } from '../base/descriptor.js';
import {
  append,
  each,
  execute,
  inMode,
  keysOfMap,
  loadBuiltin,
  loader,
  mode,
  nativeProcess,
  SafeError,
  SafeMap,
  some,
} from '../base/intrinsics.js';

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
  return () => inMode('copying', true, syncBuiltinESMExports);
}

/**
 * Node also fills the named imports when a module is first imported, which an isolate may do.
 * Only the stack tells that read from any other, so it is checked until the import has happened.
 */
export function isFillingImport(holder: object, isolated: boolean): boolean {
  if (!names.has(holder)) return mode.copying;
  const filling = mode.copying || (isolated && !imported.has(holder) && isCalledByLoader());
  if (filling) imported.set(holder, true);
  return filling;
}

function isCalledByLoader(): boolean {
  const isLoader = (_: Error, sites: NodeJS.CallSite[]): boolean =>
    some(sites, (site) => site.getFunctionName() === 'syncExports');
  const found: unknown = withProperty(SafeError, 'prepareStackTrace', isLoader, () => callSite().stack);
  return found === true;
}
