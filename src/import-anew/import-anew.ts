import { withFakesBypassed } from '../base/bypass.js';
import { captureCallSite, getCallerFrames } from '../base/call-site.js';
import { badArgumentError, FakerError } from '../base/errors.js';
import type { AnyFunction } from '../base/primordials.js';
import { getSourceText } from '../base/primordials.js';
import type { CopyOrder, MakeCopy } from '../base/registry.js';
import { isFunction, isObject, isPlain, isRecord } from '../base/values.js';
import { detectRunner } from '../hosts/runners/detect-runner.js';
import { formatValue, isPromise } from '../hosts/runtime/current-host.js';
import { loadBuiltin } from '../hosts/runtime/native.js';
import { getRegistry } from '../modules/instrumented.js';
import { fakedFiles } from './faked-files.js';
import { loadsLate } from './late-loads.js';

/**
 * Runs a new copy of a module, and of the project's own modules beneath it. Each of `standIns` replaces a module for
 * that copy, and the real one does not run. Nothing else changes, so there is nothing to restore. It needs the flag.
 *
 * @example
 * const loadApp = () => importAnew(() => import('./app.js'), { './db.js': { query: fakeFn([]) } });
 */
export function importAnew<Loaded>(load: () => Loaded, standIns?: Readonly<Record<string, object>>): Loaded;
export function importAnew(load: unknown, standIns: unknown = {}): unknown {
  if (!isFunction(load))
    throw badArgumentError('importAnew()', "a function, as in importAnew(() => import('./app.js'))", load);
  const [makeCopy, order] = withFakesBypassed(() => {
    const order = orderFor(load, standIns);
    return [copier(), { ...order, caller: callingFile(), shared: fakedFiles() }] as const;
  });
  return makeCopy(order);
}

function copier(): MakeCopy {
  const { importAnewAlternative, setupHint } = detectRunner();
  if (importAnewAlternative)
    throw new FakerError('NO_EFFECT', `importAnew() works only on Node's own loader. ${importAnewAlternative}.`);
  const found = getRegistry()?.copier?.();
  if (!found) throw new FakerError('NEEDS_REGISTER', `importAnew() needs the hook on Node's loader. ${setupHint}.`);
  return found;
}

function orderFor(load: AnyFunction, given: unknown): Omit<CopyOrder, 'caller' | 'shared'> {
  if (!isRecord(given) || !isPlain(given))
    throw badArgumentError('importAnew()', "its stand-ins as an object, like { './db.js': { query } }", given);
  const standIns = Object.entries(given).map(([key, standIn]): [string, object] => {
    if (isObject(standIn) && !isPromise(standIn)) return [key, standIn];
    throw badArgumentError(
      'importAnew()',
      `an object of exports, or a function, as the stand-in for ${formatValue(key)}`,
      standIn,
    );
  });
  const source = getSourceText(load);
  if (loadsLate(source)) {
    const fix = 'Load all at once, as in () => Promise.all([import(one), import(other)]).';
    throw new FakerError(
      'INVALID_ARGUMENT',
      `The function of importAnew() waits before it loads a module, which would be the real one. ${fix}`,
    );
  }
  const refuse: CopyOrder['refuse'] = (code, message) => new FakerError(code, message);
  return { load, standIns, refuse, mayRequireLater: /\brequire\b/.test(source) };
}

const FILE_OF_FRAME = /^ +at (?:async )?(?:.*? \()?((?:file:|\/|\w:\\).*):\d+:\d+\)?$/;

function callingFile(): string {
  const file = FILE_OF_FRAME.exec(getCallerFrames(captureCallSite())[0] ?? '')?.[1];
  return file?.startsWith('file:') ? file : loadBuiltin('url').pathToFileURL(file ?? 'eval').href;
}
