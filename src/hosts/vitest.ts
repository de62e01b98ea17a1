// Vitest runs the project's modules by itself, and leaves packages to Node. All here rests on its internals.

import type { SyntheticModule } from 'node:vm';
import { append, filter, SafeMap, some } from '../base/collections.js';
import { describe } from '../base/descriptor.js';
import { get, globals, hasOwn, maps } from '../base/intrinsics.js';
import { isObject } from '../base/values.js';
import { defaultOf } from './compilers.js';
import { builtinName, isMap, isProxy } from './current.js';
import { followers } from './followers.js';
import { hasNode, loadBuiltin, nativeProcess } from './native.js';
import { renewExport, requireCache } from './node-modules.js';
import type { Mocker, Runner } from './runner.js';

/** What runs the modules: `ViteNodeRunner` in Vitest 3, and `VitestModuleEvaluator` since. */
interface Evaluator {
  shouldInterop(path: string, namespace: object): boolean;
  convertIdToImportUrl?(id: string): string;
  interopedImport?(id: string): Promise<object>;
  runExternalModule?(id: string): Promise<object>;
  readonly vm?: VmPool;
  readonly options?: VmPool;
}

interface VmPool {
  readonly externalModulesExecutor?: { readonly cjs?: { readonly moduleCache: Map<string, SyntheticModule> } };
}

interface Globals {
  __vitest_worker__?: {
    evaluatedModules?: { idToModuleMap: unknown };
    moduleCache?: unknown;
    metaEnv?: object;
    onCleanup?(listener: () => unknown): void;
  };
  __vitest_index__?: { vi?: Mocker };
  __vitest_mocker__?: { moduleRunner?: { evaluator: Evaluator }; executor?: Evaluator };
}

const worker = (): Globals['__vitest_worker__'] => (globals as Globals).__vitest_worker__;

function evaluator(): Evaluator | undefined {
  const mocker = (globals as Globals).__vitest_mocker__;
  return mocker?.moduleRunner?.evaluator ?? mocker?.executor;
}

/** In a vm pool, Vitest loads builtins and packages too, and serves CommonJS as copies. */
function copiesInVmPool(): Map<string, SyntheticModule> | undefined {
  const running = evaluator();
  return (running?.vm ?? running?.options)?.externalModulesExecutor?.cjs?.moduleCache;
}

export function isVmPool(): boolean {
  return copiesInVmPool() !== undefined;
}

export const vitestRunner: Runner = {
  isRunning: () => worker() !== undefined,
  isOpening: (registry) => !!registry?.runner,
  cure: "Add the plugin to Vitest's config: import fakethrough from 'fakethrough/vite'; plugins: [fakethrough()]",
  causes: hasNode
    ? ['It is a package that Vitest has loaded by itself, as in a vm pool. List it in test.server.deps.inline.']
    : ['The page had loaded it before the set-up files ran.'],
};

export const angularRunner: Runner = {
  ...vitestRunner,
  isRunning: () => Symbol.for('@angular/cli/testbed-setup') in globals,
  cure: `${vitestRunner.cure}. Name that file as the runnerConfig of the test target in angular.json`,
};

export function mockerOfVitest(): Mocker | undefined {
  return (globals as Globals).__vitest_index__?.vi;
}

/** Vitest ends a worker with no event of the process. */
export function beforeWorkerEnds(listener: () => unknown): void {
  worker()?.onCleanup?.(listener);
}

/** What the project's modules export. */
export function exportsInVitest(): unknown[] {
  const found: unknown[] = [];
  const modules: unknown = worker()?.evaluatedModules?.idToModuleMap ?? worker()?.moduleCache;
  if (isMap(modules)) maps.forEach(modules, (module) => void append(found, module?.exports));
  return found;
}

export function fileInVitest(exports: object): string | undefined {
  const modules: unknown = worker()?.evaluatedModules?.idToModuleMap ?? worker()?.moduleCache;
  return isMap(modules)
    ? ([...modules].find(([, module]) => (module as { exports?: unknown })?.exports === exports)?.[0] as string)
    : undefined;
}

/** Of a CommonJS file of the project, Vitest makes a namespace with a copy of each of its `exports`. */
export function namespacesCopying(exports: object): object[] {
  if (!evaluator()) return [];
  const copies = (namespace: unknown): boolean => {
    const found = isObject(namespace) ? describe(namespace, 'default') : undefined;
    return found?.value === exports && !!found.writable && found.configurable;
  };
  return filter(exportsInVitest(), copies) as object[];
}

export function vmPoolRenewer(holder: object): ((key: PropertyKey) => void) | undefined {
  const copies = copiesInVmPool();
  if (!copies) return undefined;
  return (key) =>
    maps.forEach(copies, (module: SyntheticModule) => {
      if (module.status === 'evaluated' && defaultOf(module.namespace) === holder) renewExport(module, holder, key);
    });
}

/** `import.meta.env` is a view of `process.env`, which shows these three as true unless they are empty. */
const FLAGS: unknown[] = ['DEV', 'PROD', 'SSR'];

export function isViewOfEnvironment(target: object): boolean {
  if (!worker() || !isProxy(target)) return false;
  return (
    target === worker()?.metaEnv ||
    (typeof get(target, 'SSR') === 'boolean' && describe(target, 'VITEST')?.value === 'true')
  );
}

/** The text that stands for `false` in this variable. */
export function textForFalse(name: unknown): string {
  return worker() && some(FLAGS, (flag) => flag === name) ? '' : 'false';
}

/**
 * Runs in the worker.
 * Vitest shows a module that it leaves to Node through a view with copies, which this keeps current.
 */
export function followExternalModules(): void {
  const running = evaluator();
  const method = running?.runExternalModule ? 'runExternalModule' : 'interopedImport';
  const load = running?.[method];
  // Without isolation, the set-up runs again for each test file.
  if (!running || !load || hasOwn(running, method)) return;
  const namespaces = new Map<string, object>();
  const { shouldInterop } = running;
  running.shouldInterop = (path, namespace) => {
    namespaces.set(path, namespace);
    return shouldInterop.call(running, path, namespace);
  };
  running[method] = async (id) => {
    const view = await load.call(running, id);
    const path = running.convertIdToImportUrl?.(id) ?? id;
    const namespace = namespaces.get(path);
    return namespace && namespace !== view ? keptCurrent(view, namespace, path) : view;
  };
}

function keptCurrent(view: object, namespace: object, path: string): object {
  const exports = defaultOf(namespace);
  const file = path.startsWith('file:') ? loadBuiltin('url').fileURLToPath(path) : path;
  const required = requireCache()[file];
  const showsDefault = get(view, 'default') === exports;
  const renewed = new SafeMap<PropertyKey, unknown>();
  const current = new Proxy(view, {
    get(_, key) {
      if (renewed.has(key)) return renewed.get(key);
      return key === 'default' && showsDefault ? get(namespace, key) : get(view, key);
    },
  });
  const isCopied = required?.exports === exports || (isObject(exports) && builtinName(exports));
  if (!isCopied || !isObject(exports)) return current;
  followers(nativeProcess).follow(exports, current, (key) => {
    // Where the view reads from the module itself, it has no copy.
    if (key === 'default' ? !showsDefault : showsDefault && key in namespace) renewed.set(key, get(exports, key));
  });
  if (required && showsDefault) {
    followers(nativeProcess).follow(required, current, () => renewed.set('default', required.exports));
  }
  return current;
}
