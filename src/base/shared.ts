// `import` and `require` each load an instance of the library, and a runner that resets its modules loads more. All of
// them must share one set of fakes.
// So the first instance stores its exports on a global, and the others re-export those.

import { BUILD, VERSION } from './build.js';
import { setFakesBypassed } from './bypass.js';
import { defineProperty, get, globals, withNullPrototype } from './primordials.js';
import { SET_BYPASSED } from './registry.js';

interface FirstInstance {
  readonly build: string;
  readonly library: unknown;
  readonly setFakesBypassed: typeof setFakesBypassed;
}

const VERSION_KEY = Symbol.for(`fakethrough@${VERSION}`);
/** Another build may have different exports, so it keeps its own set of fakes. */
const KEY = (get(globals, VERSION_KEY)?.build ?? BUILD) === BUILD ? VERSION_KEY : Symbol.for(`fakethrough@${BUILD}`);
const firstInstance: FirstInstance | undefined = get(globals, KEY);
// The rest of this instance is about to load, and no active fake may see the calls that it makes.
const wasBypassed = firstInstance?.setFakesBypassed(true);

export function getSharedExports<Library>(library: Library): Library {
  if (!firstInstance)
    defineProperty(globals, KEY, withNullPrototype({ value: { build: BUILD, library, setFakesBypassed } }));
  // This does nothing if another build has defined it already.
  if (!firstInstance) defineProperty(globals, SET_BYPASSED, withNullPrototype({ value: setFakesBypassed }));
  firstInstance?.setFakesBypassed(wasBypassed as boolean);
  return (firstInstance?.library ?? library) as Library;
}
