// The runtime and the runner use the builtins too. A fake of every function there must let their calls through.

import { withFakesBypassed } from '../../base/bypass.js';
import { getFramesOutsideLibrary } from '../../base/call-site.js';
import { globals } from '../../base/primordials.js';
import { getBuiltinName } from '../runtime/current-host.js';
import { nativeProcess, testProcess } from '../runtime/native.js';
import { getPackageName } from './packages.js';

const RUNNER = /^@?(ava|jasmine|jest|mocha|playwright|tap|tapjs|tinypool|vite|vitest)\b|^(internal\/)?test(_runner)?\b/;

/** The language's own, which every assertion is built from, and those that a runner adds. */
const TEST_GLOBALS =
  /^(\w*(Error|Array|ArrayBuffer|DisposableStack)|Object|Function|Boolean|Number|BigInt|String|Symbol|Date|RegExp|Promise|Proxy|(Weak)?(Map|Set|Ref)|DataView|Iterator|FinalizationRegistry|eval|is(NaN|Finite)|parse(Int|Float)|(en|de)codeURI\w*|(un)?escape|expect|[xf]?(it|test|describe)|(before|after)(Each|All)?)$/;

/** The three targets that a runner cannot do without. */
function getEssentialName(target: object): string | undefined {
  if (target === globals) return 'deps';
  return target === testProcess ? 'process' : target === globals.console ? 'console' : undefined;
}

/** Whether `fakeAll` leaves this member alone unless it is named. */
export function isInternal(target: object, key: PropertyKey): boolean {
  return (
    !!getEssentialName(target) &&
    (typeof key !== 'string' || key[0] === '_' || (target === globals && TEST_GLOBALS.test(key)))
  );
}

/** Says whether the call that is being made now is the builtin's own, Node's or the runner's. */
export type InternalCallTest = (thisArg: unknown, isNamed: boolean, hasFallenThrough: () => boolean) => boolean;

/** Only the stack tells who calls. In doubt a call is the test's, and so meets the fake. */
export function createInternalCallTest(target: object): InternalCallTest | undefined {
  const essentialName = getEssentialName(target);
  const name = (essentialName ?? getBuiltinName(target))?.split('/')[0];
  if (!name) return undefined;
  // `deps` are the packages inside Node, such as that of `fetch`, which use the globals as any code does.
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

/** No code of the user's is on the stack, and the runner, not some other package, has made the call. */
function isCalledByRunner(frames: string[]): boolean {
  const packages = frames.map(getPackageName);
  const first = packages.find((name, index) => RUNNER.test(name ?? '') || !isNodeFrame(frames[index]));
  return !packages.includes(undefined) && RUNNER.test(first ?? '');
}

/** Native code leaves no frame. An emitter only calls what it was handed. */
function isNodeFrame(frame: string | undefined): boolean {
  return frame === undefined || (/[ (]node:/.test(frame) && !/\b(emit|onceWrapper) .*node:events:/.test(frame));
}
