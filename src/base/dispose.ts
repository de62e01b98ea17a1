import { dataDescriptor, define } from './descriptor.js';

// Before Node 24, a new realm lacks these symbols, and TypeScript's output for `using` throws without them. We define
// them with the values that Babel and esbuild fall back to.
for (const name of ['dispose', 'asyncDispose']) {
  if (!(name in Symbol)) define(Symbol, name, dataDescriptor(Symbol.for(`Symbol.${name}`), true, false));
}

export const DISPOSE: typeof Symbol.dispose = Symbol.dispose;
export const ASYNC_DISPOSE: typeof Symbol.asyncDispose = Symbol.asyncDispose;
