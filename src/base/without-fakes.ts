// A hook runs in the middle of a test, while fakes are in place. It is bundled apart from the library, so it reaches
// the library's switch for bypassing fakes through a global.

import { SET_BYPASSED } from './registry.js';

const realm = globalThis as { [SET_BYPASSED]?: (bypassed: boolean) => boolean };

/** Runs `work` while every dummy acts as its original. */
export function withoutFakes<Result>(work: () => Result): Result {
  const setBypassed = realm[SET_BYPASSED];
  if (!setBypassed) return work();
  const before = setBypassed(true);
  try {
    return work();
  } finally {
    setBypassed(before);
  }
}
