import type { Signal } from '../answers/signals.js';
import { withFakesBypassed } from '../base/bypass.js';
import { getRawStack } from '../base/call-site.js';
import { badArgumentError, FakerError } from '../base/errors.js';
import { type AnyFunction, isArray } from '../base/primordials.js';
import { isFunction } from '../base/values.js';
import { detectRunner } from '../hosts/runners/detect-runner.js';
import { loadBuiltin } from '../hosts/runtime/native.js';
import { emitWarning } from '../hosts/warnings.js';
import { BOOLEAN_OPTION, readOptions } from '../install/options.js';
import { getRegistry } from '../modules/instrumented.js';
import { listFakedFiles } from './faked-files.js';
import { readLoadTiming } from './load-function.js';
import type { Reloader, ReloadRequest } from './request.js';
import { readStandIns } from './stand-ins.js';

interface ImportAnewOptions {
  /** Runs only the module that `load` imports again, as proxyquire and esmock do. All other modules stay shared. */
  shallow?: boolean | undefined;
  /** The names of packages that also run again, and see the stand-ins. */
  packages?: readonly string[] | undefined;
}

const OPTIONS = {
  shallow: BOOLEAN_OPTION,
  packages: {
    expected: "an array of package names, like ['env-paths'],",
    accepts: (value: unknown) => isArray(value) && value.every(isPackageName),
  },
};

function isPackageName(name: unknown): boolean {
  return typeof name === 'string' && /^(@[^/]+\/)?[^./@#][^/:]*$/.test(name) && !loadBuiltin('module').isBuiltin(name);
}

/**
 * Loads a fresh instance of a module, and of the project modules that it imports. For those instances, each of `standIns`
 * replaces a module. Nothing else changes, so there is nothing to restore. It needs `--import fakethrough/register`.
 *
 * @example
 * const loadApp = () => importAnew(() => import('./app.js'), { './db.js': { query: fakeFn([]) } });
 */
export function importAnew<Loaded>(
  load: () => Loaded,
  standIns?: Readonly<Record<string, object | string | number | boolean | Signal<'remove'>>>,
  options?: ImportAnewOptions,
): Loaded;
export function importAnew(load: unknown, standIns: unknown = {}, options?: unknown): unknown {
  if (!isFunction(load)) {
    throw badArgumentError('importAnew()', "a function, as in importAnew(() => import('./app.js'))", load);
  }
  const request = withFakesBypassed(() => createRequest(load, standIns, options));
  return withFakesBypassed(getReloader)(request);
}

function createRequest(load: AnyFunction, givenStandIns: unknown, options: unknown): ReloadRequest {
  const standIns = readStandIns(givenStandIns);
  const { shallow = false, packages = [] } = readOptions<ImportAnewOptions>('importAnew()', options, OPTIONS);
  const { isLate, requiresInMicrotask } = readLoadTiming(load);
  if (isLate) {
    const reason =
      'The function that importAnew() was given waits before it loads a module, so it would get the real one.';
    const fix = 'Start all the loads at once, as in () => Promise.all([import(one), import(other)]).';
    throw new FakerError('INVALID_ARGUMENT', `${reason} ${fix}`);
  }
  const { importAnewAlternative } = detectRunner();
  if (importAnewAlternative) {
    throw new FakerError('NO_EFFECT', `importAnew() works only with Node's own loader. ${importAnewAlternative}.`);
  }
  return {
    load,
    requiresInMicrotask,
    standIns,
    shallow,
    packages: [...packages],
    caller: findCaller(),
    fakedFiles: listFakedFiles(),
    createError: (code, message) => withFakesBypassed(() => new FakerError(code, message)),
    warn: (code, message) => emitWarning(message, 'FakerWarning', code),
  };
}

function getReloader(): Reloader {
  const reloader = getRegistry()?.getReloader?.();
  if (reloader) return reloader as Reloader;
  throw new FakerError('NEEDS_REGISTER', `importAnew() needs the register hook. ${detectRunner().setupHint}.`);
}

/** Returns the URL of the file that really runs. A printed stack would name its source if source maps are on. */
function findCaller(): string {
  const files = getRawStack(4, importAnew).map((frame) => frame.getFileName() ?? '');
  const file = files.find((name) => name.startsWith('file:') || loadBuiltin('path').isAbsolute(name)) ?? 'eval';
  return file.startsWith('file:') ? file : loadBuiltin('url').pathToFileURL(file).href;
}
