// The questions that the other folders may ask about the runtime, the runner and the test's tools.

export { isFailedAssertion, isMockFunction, mayBeFailedAssertion } from './assertions.js';
export { askOpaqueMatcher } from './bun.js';
export * from './compilers.js';
export * from './current.js';
export { denoEnvironmentReader } from './deno.js';
export * from './dom.js';
export { DISPOSE, twinOf } from './jest.js';
export * from './metadata.js';
export * from './mocha.js';
export * from './modules.js';
export { hasNode, nativeProcess, processes, testProcess } from './native.js';
export {
  fileUrlOf,
  fillImports,
  isFillingImport,
  isNeverRenewed,
  renamesExport,
  resolveRequired,
} from './node-modules.js';
export { childStarters, endsProcess, isStandardStream } from './node-process.js';
export * from './node-promisify.js';
export * from './order.js';
export * from './own-calls.js';
export * from './react.js';
export { fileInVitest, isViewOfEnvironment, namespacesCopying, textForFalse } from './vitest.js';
export * from './warnings.js';
export * from './windows.js';
