// `import` and `require` load a copy of the library each, and a runner that resets its modules loads
// more. All must act on one set of fakes, so the first copy leaves its exports on a global for the rest.

import { bare, defineProperty, get, globals } from './intrinsics.js';
import { setQuiet } from './quiet.js';

interface First {
  readonly library: unknown;
  readonly setQuiet: typeof setQuiet;
}

/** It names the version, since two versions may differ in what they export. */
const KEY = Symbol.for('fakethrough@0.1.0');
const first: First | undefined = get(globals, KEY);
// The rest of a later copy is about to load, and no fake may see what that calls.
const wasQuiet = first?.setQuiet(true);

export function firstLoaded<Library>(library: Library): Library {
  if (!first) defineProperty(globals, KEY, bare({ value: { library, setQuiet } }));
  first?.setQuiet(wasQuiet as boolean);
  return (first?.library ?? library) as Library;
}
