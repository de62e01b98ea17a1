// `import` and `require` load a copy of the library each, and a runner that resets its modules loads
// more. All must act on one set of fakes, so the first copy leaves its exports on a global for the rest.

import { BUILD, VERSION } from './build.js';
import { setFakesBypassed } from './bypass.js';
import { defineProperty, get, globals, withNullPrototype } from './primordials.js';
import { SET_BYPASSED } from './registry.js';

interface FirstInstance {
  readonly build: string;
  readonly library: unknown;
  readonly setQuiet: typeof setFakesBypassed;
}

const VERSION_KEY = Symbol.for(`fakethrough@${VERSION}`);
/** Another build may differ in what it exports, so it keeps fakes of its own. */
const KEY = (get(globals, VERSION_KEY)?.build ?? BUILD) === BUILD ? VERSION_KEY : Symbol.for(`fakethrough@${BUILD}`);
const firstInstance: FirstInstance | undefined = get(globals, KEY);
// The rest of a later copy is about to load, and no fake may see what that calls.
const wasBypassed = firstInstance?.setQuiet(true);

export function getSharedExports<Library>(library: Library): Library {
  if (!firstInstance)
    defineProperty(globals, KEY, withNullPrototype({ value: { build: BUILD, library, setFakesBypassed } }));
  // This does nothing if another build has defined it already.
  if (!firstInstance) defineProperty(globals, SET_BYPASSED, withNullPrototype({ value: setFakesBypassed }));
  firstInstance?.setQuiet(wasBypassed as boolean);
  return (firstInstance?.library ?? library) as Library;
}
