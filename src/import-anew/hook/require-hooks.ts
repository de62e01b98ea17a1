// Sends each `require` to the `importAnew` call that it belongs to, if any.

import { apply, regexpExec } from '../../base/primordials.js';
import { withoutFakes } from '../../base/without-fakes.js';
import { isProjectFile } from '../../plugins/project-files.js';
import { type CommonJsModule, Module, toUrl } from './node-module.js';
import { adoption, type Reload, reloadsById, reloadsByModule } from './reload.js';
import { IMPORT_REQUEST } from './sources.js';

/** The name of a file that import-hooks.ts has generated, so that an ES module can import CommonJS that is loaded anew. */
const PROXY_FILE = /^(.*)\.fakethrough(\d+)\.cjs$/s;

/** A `load` function that is running. */
export interface RunningLoad {
  readonly reload: Reload;
  /** The file whose `require` it uses. That is the first project file to require anything while it runs. */
  file: string | undefined;
}

let running: RunningLoad | undefined;

/** Returns the previous value. */
export function setRunningLoad(load: RunningLoad | undefined): RunningLoad | undefined {
  const previous = running;
  running = load;
  return previous;
}

/** Returns the call that this `require` belongs to, and whether the `load` function itself is making it. */
function findReload(parent: CommonJsModule): { reload: Reload | undefined; isRoot: boolean } {
  const owner = reloadsByModule.get(parent);
  // A module that was loaded anew may call `importAnew` itself.
  const isCandidate = owner
    ? running?.reload.plan.caller === toUrl(parent.filename) && owner !== running.reload
    : isProjectFile(parent.filename ?? '');
  if (running && isCandidate) running.file ??= parent.filename ?? '';
  const isRoot = !!running && isCandidate && running.file === (parent.filename ?? '');
  return { reload: isRoot ? running?.reload : owner, isRoot };
}

/** The last wrapper of `Module._load` that we installed. */
let ownWrapper: unknown;

/** With synchronous hooks, Node requires a proxy file instead of running the source that we gave it. */
function loadProxyFile(match: RegExpExecArray): unknown {
  const reload = withoutFakes(() => reloadsById.get(Number(match[2])));
  return reload?.loadForImport(match[1] as string, Module._cache[match[0]] as CommonJsModule);
}

/**
 * A proxy file does not exist on disk, so another tool's wrapper of `Module._load`, such as that of `mock.module`, would
 * fail on it. If a tool has wrapped ours, this wraps that tool's in turn.
 */
export function keepProxyFilesFirst(): void {
  const { _load: load } = Module;
  if (load === ownWrapper) return;
  ownWrapper = Module._load = function (...args) {
    const proxy = regexpExec(PROXY_FILE, args[0]);
    return proxy ? loadProxyFile(proxy) : apply(load, this, args);
  };
}

export function hookRequire(): void {
  const { _load: load, _resolveFilename: resolveFilename } = Module;
  let isResolvingForLoad = false;

  ownWrapper = Module._load = function (...args) {
    const specifier = args[0];
    const parent = args[1];
    const proxy = regexpExec(PROXY_FILE, specifier);
    if (proxy) return loadProxyFile(proxy);
    const loadShared = (): unknown => apply(load, this, args);
    if (!parent) return loadShared();
    if (specifier === IMPORT_REQUEST) return withoutFakes(() => getImportFunction(parent));
    const { reload, isRoot } = withoutFakes(() => findReload(parent));
    if (!reload) return loadShared();

    const resolve = (): string => {
      isResolvingForLoad = true;
      try {
        return Module._resolveFilename(specifier, parent);
      } finally {
        isResolvingForLoad = false;
      }
    };
    // Whatever the required module requires in turn is not a root.
    const outer = setRunningLoad(undefined);
    try {
      return reload.require(specifier, parent, resolve, loadShared, isRoot);
    } finally {
      setRunningLoad(outer);
    }
  };

  // This makes `require.resolve` fail for a module whose stand-in is `REMOVE`.
  Module._resolveFilename = function (...args) {
    const resolve = (): string => apply(resolveFilename, this, args);
    const parent = args[1];
    if (regexpExec(PROXY_FILE, args[0])) return args[0];
    withoutFakes(() => {
      const reload = parent && !isResolvingForLoad ? reloadsByModule.get(parent) : undefined;
      if (parent && reload?.plan.keys.some(({ kind }) => kind === 'removed')) reload.resolve(args[0], parent, resolve);
    });
    return resolve();
  };
}

function getImportFunction(module: CommonJsModule): unknown {
  if (adoption.reload) reloadsByModule.set(module, adoption.reload);
  adoption.reload = undefined;
  return reloadsByModule.get(module)?.createImport(module.filename);
}
