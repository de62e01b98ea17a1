// The half of `importAnew` that hooks Node's loaders. The register hook loads it at the first call, so that tests which
// never call it do not pay for it.

import { isThenable } from '../../base/values.js';
import { withoutFakes } from '../../base/without-fakes.js';
import { onRealDisk } from '../../plugins/node/real-disk.js';
import type { Reloader, ReloadRequest } from '../request.js';
import { checkKeys, listUnusedKeys } from './check-keys.js';
import { connectImportHooks, type ImportHooks } from './connect.js';
import { splitCoverageAtExit } from './coverage.js';
import type { ImportReport } from './plan.js';
import { Reload, registry, reloadsById, sendMarker } from './reload.js';
import { hookRequire, keepProxyFilesFirst, type RunningLoad, setRunningLoad } from './require-hooks.js';

export function createReloader(): Reloader {
  const getReload = (id: number): Reload | undefined => withoutFakes(() => reloadsById.get(id));
  Object.defineProperty(registry, 'getReload', { value: getReload });
  hookRequire();
  splitCoverageAtExit();
  const importHooks = connectImportHooks();
  const begin = (request: ReloadRequest): Reload => {
    const reload = new Reload(request);
    reloadsById.set(reload.plan.id, reload);
    keepProxyFilesFirst();
    importHooks.begin(reload.plan);
    return reload;
  };
  return (request) => {
    const reload = onRealDisk(() => begin(request));
    return runAndCheck(reload, importHooks);
  };
}

function runAndCheck(reload: Reload, importHooks: ImportHooks): unknown {
  let result: unknown;
  let hasImported: Promise<boolean>;
  try {
    result = runLoad(reload);
  } finally {
    hasImported = releaseUnlessImported(reload, withoutFakes(importHooks.end));
  }
  if (isThenable(result)) return checkWhenLoaded(reload, result, hasImported);
  check(reload, undefined);
  return result;
}

/** Only generated ES modules look a call up by its id. Without any, the call can be garbage collected. */
async function releaseUnlessImported(reload: Reload, answer: boolean | Promise<boolean>): Promise<boolean> {
  const hasImported = typeof answer === 'boolean' ? answer : await answer;
  if (!hasImported && !reload.hasImports) withoutFakes(() => reloadsById.delete(reload.plan.id));
  return hasImported;
}

function runLoad(reload: Reload): unknown {
  const { load, requiresInMicrotask } = reload.request;
  const running: RunningLoad = { reload, file: undefined };
  // These two microtasks enclose the ones in which a compiled `import()` calls `require`.
  if (requiresInMicrotask) void inMicrotask(() => setRunningLoad(running));
  const outer = setRunningLoad(running);
  try {
    return load();
  } finally {
    setRunningLoad(outer);
    if (requiresInMicrotask) void inMicrotask(() => setRunningLoad(undefined));
  }
}

async function inMicrotask(work: () => unknown): Promise<void> {
  await undefined;
  work();
}

async function checkWhenLoaded(
  reload: Reload,
  result: PromiseLike<unknown>,
  hasImported: Promise<boolean>,
): Promise<unknown> {
  let module: unknown;
  try {
    module = await result;
  } catch (error) {
    throw withoutFakes(() => explainMissingExport(error, reload));
  }
  reload.hasRoot ||= await hasImported;
  const needsReport = withoutFakes(() => listUnusedKeys(reload).length > 0 || reload.plan.packages.length > 0);
  const report = needsReport ? await sendMarker({ is: 'report', id: reload.plan.id }) : undefined;
  check(reload, report?.default as ImportReport | undefined);
  return module;
}

/** Node's error for an import that a stand-in lacks does not mention the stand-in. */
function explainMissingExport(error: unknown, { request }: Reload): unknown {
  const hasWhole = request.standIns.some(({ standIn }) => standIn.kind === 'whole');
  if (hasWhole && error instanceof SyntaxError && /does not provide an export named '.*'$/.test(error.message)) {
    const hint = '. If that module has a stand-in, add the export to it, or wrap the stand-in in withOriginal().';
    error.stack = `${error.stack?.replace(error.message, (message) => message + hint)}`;
    error.message += hint;
  }
  return error;
}

function check(reload: Reload, report: ImportReport | undefined): void {
  if (!reload.hasRoot) {
    const fix = "It must start the load itself, without waiting, as in () => import('./app.js').";
    throw reload.request.createError(
      'INVALID_ARGUMENT',
      `The function that importAnew() was given loaded no module. ${fix}`,
    );
  }
  onRealDisk(() => checkKeys(reload.withRoot(report?.root), report));
}
