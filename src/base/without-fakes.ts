// A hook runs in the middle of a test, while fakes are in place. It is bundled apart from the library, so it reaches
// the library's switch for bypassing fakes through a global.

import { SET_BYPASSED } from './registry.js';

const realm = globalThis as { [SET_BYPASSED]?: (bypassed: boolean) => boolean };

/** Returns the previous setting. It does nothing before the library has loaded, when there are no fakes. */
export function setBypassedIfLoaded(isBypassed: boolean): boolean {
  return realm[SET_BYPASSED]?.(isBypassed) ?? false;
}

/** Runs `work` while every dummy acts as its original. */
export function withoutFakes<Result>(work: () => Result): Result {
  const wasBypassed = setBypassedIfLoaded(true);
  try {
    return work();
  } finally {
    setBypassedIfLoaded(wasBypassed);
  }
}
