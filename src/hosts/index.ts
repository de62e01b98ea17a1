// The questions that the other folders may ask about the runtime, the runner and the test's tools.

export { childStarters, endsProcess, isStandardStream } from '../env/children.js';
export * from '../env/windows.js';
export * from '../modules/compilers.js';
export * from '../modules/loaded.js';
export { isFailedAssertion, isMockFunction, mayBeFailedAssertion } from './frameworks/assertions.js';
export * from './frameworks/dom.js';
export * from './frameworks/metadata.js';
export * from './frameworks/react.js';
export { askOpaqueMatcher } from './runners/bun.js';
export { denoEnvironmentReader } from './runners/deno.js';
export { DISPOSE, twinOf } from './runners/jest.js';
export * from './runners/mocha.js';
export * from './runners/order.js';
export * from './runners/own-calls.js';
export { fileInVitest, isViewOfEnvironment, namespacesCopying, textForFalse } from './runners/vitest.js';
export * from './runtime/current.js';
export { hasNode, nativeProcess, processes, testProcess } from './runtime/native.js';
export {
  fileUrlOf,
  fillImports,
  isFillingImport,
  isNeverRenewed,
  renamesExport,
  resolveRequired,
} from './runtime/node-modules.js';
export * from './runtime/node-promisify.js';
export * from './runtime/warnings.js';
