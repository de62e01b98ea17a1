// `import` and `require` load a copy of the library each, and a runner that resets its modules loads
// more. All must act on one set of fakes, so the first copy leaves its exports on a global for the rest.

import { BUILD, VERSION } from './build.js';
import { setQuiet } from './bypass.js';
import { bare, defineProperty, get, globals } from './primordials.js';
import { SWITCH } from './registry.js';

interface First {
  readonly build: string;
  readonly library: unknown;
  readonly setQuiet: typeof setQuiet;
}

const OF_VERSION = Symbol.for(`fakethrough@${VERSION}`);
/** Another build may differ in what it exports, so it keeps fakes of its own. */
const KEY = (get(globals, OF_VERSION)?.build ?? BUILD) === BUILD ? OF_VERSION : Symbol.for(`fakethrough@${BUILD}`);
const first: First | undefined = get(globals, KEY);
// The rest of a later copy is about to load, and no fake may see what that calls.
const wasQuiet = first?.setQuiet(true);

export function firstLoaded<Library>(library: Library): Library {
  if (!first) defineProperty(globals, KEY, bare({ value: { build: BUILD, library, setQuiet } }));
  // This does nothing if another build has defined it already.
  if (!first) defineProperty(globals, SWITCH, bare({ value: setQuiet }));
  first?.setQuiet(wasQuiet as boolean);
  return (first?.library ?? library) as Library;
}
