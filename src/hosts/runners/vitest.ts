// Support for Vitest, which runs project modules itself and leaves packages to Node. All of this uses its internals.

import type { SyntheticModule } from 'node:vm';
import { append, filter, some } from '../../base/collections.js';
import { getDescriptor } from '../../base/descriptor.js';
import { get, globals, mapMethods } from '../../base/primordials.js';
import { getDefaultExport, isObject } from '../../base/values.js';
import { isMap, isProxy } from '../runtime/current-host.js';
import { hasNode } from '../runtime/native.js';
import { updateExport } from '../runtime/node-modules.js';
import type { Mocker, Runner, TestFile } from './runner.js';
import { type Globals, getEvaluator, getVmPoolModules } from './vitest-internals.js';

const getWorker = (): Globals['__vitest_worker__'] => (globals as Globals).__vitest_worker__;

export const vitestRunner: Runner = {
  isRunning: () => getWorker() !== undefined,
  isInstrumenting: (registry) => !!registry?.runner,
  hooksAdvice: "In Vitest, import the hooks from 'vitest', in a file of setupFiles",
  setupHint: "Add the plugin to Vitest's config: import fakethrough from 'fakethrough/vite'; plugins: [fakethrough()]",
  importAnewAlternative: hasNode
    ? "In Vitest, write vi.resetModules(); vi.doMock('./db.js', () => standIn); and then await import('./app.js')"
    : "In a browser, write vi.mock('./db.js', () => standIn) at the top of the test file",
  uninstrumentedCauses: hasNode
    ? [
        'It is in a package that Vitest loads itself, as it does in a vm pool. List the package in test.server.deps.inline.',
      ]
    : ['The page loaded it before the setup files ran.'],
};

export const angularRunner: Runner = {
  ...vitestRunner,
  isRunning: () => Symbol.for('@angular/cli/testbed-setup') in globals,
  setupHint: `${vitestRunner.setupHint}. Name that file as the runnerConfig of the test target in angular.json`,
  importAnewAlternative:
    "Angular's builder bundles the modules, so give TestBed a provider instead of replacing the module",
};

export function getViObject(): Mocker | undefined {
  return (globals as Globals).__vitest_index__?.vi;
}

export function getVmPoolFile(): TestFile | undefined {
  const mocker = getVmPoolModules(globals) && getViObject();
  return mocker && { mocker, isOver: () => getWorker()?.current === undefined };
}

/** Vitest ends a worker without an `exit` event. */
export function beforeWorkerEnds(listener: () => unknown): void {
  getWorker()?.onCleanup?.(listener);
}

/** Returns the exports of every module that Vitest has run. */
export function getVitestExports(): unknown[] {
  const found: unknown[] = [];
  const modules: unknown = getWorker()?.evaluatedModules?.idToModuleMap ?? getWorker()?.moduleCache;
  if (isMap(modules)) mapMethods.forEach(modules, (module) => void append(found, module?.exports));
  return found;
}

/** Importers see these objects only through a Proxy, which cannot be searched. */
export function getMockFactoryResults(): unknown[] {
  const mocks = (globals as Globals).__vitest_mocker__?.getMockerRegistry?.();
  return mocks ? [...mocks.keys()].map((url) => mocks.get(url)?.cache) : [];
}

export function findVitestFile(exports: object): string | undefined {
  const modules: unknown = getWorker()?.evaluatedModules?.idToModuleMap ?? getWorker()?.moduleCache;
  return isMap(modules)
    ? ([...modules].find(([, module]) => (module as { exports?: unknown })?.exports === exports)?.[0] as string)
    : undefined;
}

/**
 * Vitest gives a CommonJS project file a namespace with a copy of each export. Returns those namespaces for `exports`.
 */
export function findVitestNamespaces(exports: object): object[] {
  if (!getEvaluator(globals)) return [];
  const copies = (namespace: unknown): boolean => {
    const found = isObject(namespace) ? getDescriptor(namespace, 'default') : undefined;
    return found?.value === exports && !!found.writable && found.configurable;
  };
  return filter(getVitestExports(), copies) as object[];
}

export function getVitestImportUpdater(owner: object): ((key: PropertyKey) => void) | undefined {
  const copies = getVmPoolModules(globals);
  if (!copies) return undefined;
  return (key) =>
    mapMethods.forEach(copies, (module: SyntheticModule) => {
      if (module.status === 'evaluated' && getDefaultExport(module.namespace) === owner)
        updateExport(module, owner, key);
    });
}

/**
 * `import.meta.env` is a Proxy over `process.env`. It turns these three variables into `true` unless they are empty.
 */
const BOOLEAN_VARIABLES: unknown[] = ['DEV', 'PROD', 'SSR'];

export function isImportMetaEnv(target: object): boolean {
  if (!getWorker() || !isProxy(target)) return false;
  return (
    target === getWorker()?.metaEnv ||
    (getDescriptor(target, 'VITEST')?.value === 'true' && typeof get(target, 'SSR') === 'boolean')
  );
}

/** Returns the string that means `false` in this variable. */
export function getStringForFalse(name: unknown): string {
  return getWorker() && some(BOOLEAN_VARIABLES, (flag) => flag === name) ? '' : 'false';
}
