// Installs the `import` hooks, and tells them when a `load` function starts and ends.

import { withTemporaryValue } from '../../base/descriptor.js';
import { withoutFakes } from '../../base/without-fakes.js';
import { type Hook, hasSafeSyncHooks, hookImports } from '../../plugins/node/node-loader.js';
import { onRealDisk } from '../../plugins/node/real-disk.js';
import { beginLoad, endLoad, loadImport, resolveImport, type Steps } from './import-hooks.js';
import type { Plan } from './plan.js';
import { sendMarker } from './reload.js';

export interface ImportHooks {
  begin(plan: Plan): void;
  /** Says whether `load` has imported anything. */
  end(): boolean | Promise<boolean>;
}

const WITH_MARKERS: ImportHooks = {
  begin: (plan) => void sendMarker({ is: 'begin', plan }),
  end: async () => (await sendMarker({ is: 'end' })).default === true,
};

export function connectImportHooks(): ImportHooks {
  return hasSafeSyncHooks() ? connectOnThisThread() : connectOnLoaderThread();
}

function runSynchronously(steps: Steps<unknown>): unknown {
  let step = steps.next();
  while (!step.done) step = steps.next(step.value);
  return step.value;
}

function connectOnThisThread(): ImportHooks {
  let callCount = 0;
  const toHook =
    (getSteps: typeof resolveImport): Hook<unknown> =>
    (url, context, next) => {
      callCount++;
      const steps = withoutFakes(() => getSteps(url, context, next));
      return steps ? onRealDisk(() => runSynchronously(steps)) : next(url, context);
    };
  const hooks = { resolve: toHook(resolveImport), load: toHook(loadImport) };
  let registration = hookImports(hooks);

  // If `import()` calls the hooks before it returns, we can talk to them directly, which is much faster than a marker.
  void sendMarker({ is: 'report', id: 0 });
  const { begin, end } = callCount > 0 ? { begin: beginLoad, end: endLoad } : WITH_MARKERS;
  return {
    begin(plan) {
      // The newest hooks run first. Ours must, because a tool like `mock.module` does not recognize a tagged URL.
      registration?.deregister();
      registration = hookImports(hooks);
      begin(plan);
    },
    end,
  };
}

function connectOnLoaderThread(): ImportHooks {
  registerModuleMocksFirst();
  process.getBuiltinModule('module').register('./anew-loader.js', import.meta.url);
  return WITH_MARKERS;
}

/** Hooks on the loader's thread cannot be reordered. So make node:test register its own now, before ours. */
function registerModuleMocksFirst(): void {
  const flags = `${process.execArgv} ${process.env.NODE_OPTIONS}`;
  if (!flags.includes('--experimental-test-module-mocks')) return;
  const { mock } = process.getBuiltinModule('node:test');
  // The user may not call it at all, and so must not get its warning.
  withTemporaryValue(
    process,
    'emitWarning',
    () => {},
    () => mock.module(new URL('anew-loader.js', import.meta.url).href).restore(),
  );
}
