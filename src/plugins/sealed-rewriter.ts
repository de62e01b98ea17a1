// Runs the rewriter in a realm of its own. It is loaded only when the cache misses, perhaps in the middle of a test. If
// that test had stubbed `Array.prototype.join`, with any library, a wrong rewrite would be cached for all later runs.

import type { FindEdits } from './instrument.js';

const { readFileSync } = process.getBuiltinModule('fs');
const { createContext, runInContext, constants } = process.getBuiltinModule('vm');
const FILE = process.getBuiltinModule('url').fileURLToPath(new URL('./rewriter.cjs', import.meta.url));

let rewriter: { findEdits: FindEdits } | undefined;

export const findEditsSealed: FindEdits = (source, request) => {
  // Without this constant, which older versions of Node lack, each read of a global there is slow.
  const realm = (constants as unknown as { DONT_CONTEXTIFY?: object } | undefined)?.DONT_CONTEXTIFY;
  rewriter ??= runInContext(
    `((exports) => {${readFileSync(FILE, 'utf8')}\nreturn exports; })({})`,
    createContext(realm),
    FILE,
  );
  return (rewriter as { findEdits: FindEdits }).findEdits(source, request);
};
