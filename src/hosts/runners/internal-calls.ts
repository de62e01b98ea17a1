// Node and the runner use the builtins too. When `fakeAll` fakes a whole builtin, their calls must stay real.

import { withFakesBypassed } from '../../base/bypass.js';
import { getFramesOutsideLibrary } from '../../base/call-site.js';
import { globals } from '../../base/primordials.js';
import { getBuiltinName } from '../runtime/current-host.js';
import { nativeProcess, testProcess } from '../runtime/native.js';
import { getPackageName } from './packages.js';

const RUNNER = /^@?(ava|jasmine|jest|mocha|playwright|tap|tapjs|tinypool|vite|vitest)\b|^(internal\/)?test(_runner)?\b/;

/** The language's globals, which every assertion needs, and the globals that a runner adds. */
const TEST_GLOBALS =
  /^(\w*(Error|Array|ArrayBuffer|DisposableStack)|Object|Function|Boolean|Number|BigInt|String|Symbol|Date|RegExp|Promise|Proxy|(Weak)?(Map|Set|Ref)|DataView|Iterator|FinalizationRegistry|eval|is(NaN|Finite)|parse(Int|Float)|(en|de)codeURI\w*|(un)?escape|expect|[xf]?(it|test|describe)|(before|after)(Each|All)?)$/;

/** A runner cannot work without `globalThis`, `process` and `console`. Returns the folder of Node's source for each. */
function getEssentialName(target: object): string | undefined {
  if (target === globals) return 'deps';
  return target === testProcess ? 'process' : target === globals.console ? 'console' : undefined;
}

/** True if `fakeAll` skips this property unless the test names it. */
export function isInternal(target: object, key: PropertyKey): boolean {
  return (
    !!getEssentialName(target) &&
    (typeof key !== 'string' || key[0] === '_' || (target === globals && TEST_GLOBALS.test(key)))
  );
}

/** Returns true if the current call comes from the builtin itself, from Node or from the runner. */
export type InternalCallTest = (thisArg: unknown, isNamed: boolean, hasFallenThrough: () => boolean) => boolean;

/** Only the stack shows who is calling. When in doubt, the call counts as the test's, and the fake intercepts it. */
export function createInternalCallTest(target: object): InternalCallTest | undefined {
  const essentialName = getEssentialName(target);
  const name = (essentialName ?? getBuiltinName(target))?.split('/')[0];
  if (!name) return undefined;
  // `deps` are the packages inside Node, such as the one behind `fetch`. They use the globals like any other code.
  const builtinFile = new RegExp(`([ (]node:(internal/|_)?|@jest[\\\\/])${name}[\\\\/:_]`);
  return (thisArg, isNamed, hasFallenThrough) => {
    if (!essentialName && (isNamed || !hasFallenThrough())) return false;
    return withFakesBypassed(() => {
      const frames = getFramesOutsideLibrary();
      if (essentialName && isCalledByRunner(frames)) return true;
      if (isNamed) return false;
      if (builtinFile.test(frames[0] ?? '') && hasFallenThrough()) return true;
      return (
        target === testProcess && thisArg === nativeProcess && (target !== nativeProcess || isNodeFrame(frames[0]))
      );
    });
  };
}

/** True if no user code is on the stack, and the nearest package is the runner. */
function isCalledByRunner(frames: string[]): boolean {
  const packages = frames.map(getPackageName);
  const first = packages.find((name, index) => RUNNER.test(name ?? '') || !isNodeFrame(frames[index]));
  return !packages.includes(undefined) && RUNNER.test(first ?? '');
}

/** Native code leaves no frame. An event emitter does not count, since it only calls a listener that it was given. */
function isNodeFrame(frame: string | undefined): boolean {
  return frame === undefined || (/[ (]node:/.test(frame) && !/\b(emit|onceWrapper) .*node:events:/.test(frame));
}
