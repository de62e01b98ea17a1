// The questions that the other folders may ask about the runtime, the runner and the test's tools.

import { concat } from '../base/collections.js';
import { denoEnvironmentReader } from './deno.js';
import { requiredExports } from './node-modules.js';
import { childStarters, type EnvironmentReader } from './node-process.js';
import { exportsInVitest } from './vitest.js';

export { isFailedAssertion, isMockFunction } from './assertions.js';
export { askOpaqueMatcher } from './bun.js';
export { defaultOf, isCompiledModule, isTaggedModule, moduleCopiedBy } from './compilers.js';
export { isStorage } from './dom.js';
export { DISPOSE } from './jest.js';
export {
  AsyncValue,
  equalInside,
  inspect,
  isGeneratorFunction,
  isMap,
  isModuleNamespaceObject,
  isPlainPromise,
  isProxy,
  nativeProcess,
  packageOf,
  processes,
  show,
  testProcess,
} from './node.js';
export { builtinHolders, builtinName, fillImports, isFillingImport, renewerFor } from './node-modules.js';
export { emitWarning, endsProcess, listenForExit } from './node-process.js';
export { PROMISIFY, promisified } from './node-promisify.js';
export { noteSystemZone, returnToSystemZone } from './windows.js';

/** What all the loaded modules export, but for the builtins. */
export function loadedExports(): unknown[] {
  return concat(requiredExports(), exportsInVitest());
}

/** The methods through which a child process would get the native environment in place of `process.env`. */
export function environmentReaders(): EnvironmentReader[] {
  return concat(childStarters(), [denoEnvironmentReader()]);
}
