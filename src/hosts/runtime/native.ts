// Node's `process`, captured at load time. In a browser, only `hasNode`, `processes` and `nativeEnv` may be used.

import { bind, globals } from '../../base/primordials.js';

/** A bundler may give a page a `process` that has only `env`, so check for a method. */
export const hasNode: boolean = typeof globals.process?.getBuiltinModule === 'function';

/** The `process` that tests see. Under Jest it is a copy of the real one. */
export const testProcess: NodeJS.Process = globals.process;
export const loadBuiltin = (hasNode &&
  bind(testProcess.getBuiltinModule, testProcess)) as typeof process.getBuiltinModule;
export const nativeProcess: NodeJS.Process =
  !hasNode || loadBuiltin('util').inspect instanceof Function
    ? testProcess
    : loadBuiltin('vm').runInThisContext('process');
export const processes: NodeJS.Process[] = hasNode ? [...new Set([testProcess, nativeProcess])] : [];
/** The object that child processes and native code read, even if `process.env` has been replaced by a copy. */
export const nativeEnv: NodeJS.ProcessEnv = hasNode ? nativeProcess.env : {};
