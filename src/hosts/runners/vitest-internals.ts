// The private globals of a Vitest worker that we rely on.

import type { SyntheticModule } from 'node:vm';
import type { Mocker } from './runner.js';

/** The object that runs modules: `ViteNodeRunner` in Vitest 3, and `VitestModuleEvaluator` in later versions. */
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

/** The modules that `vi.mock` has replaced. `cache` is the object that a factory has returned. */
interface MockerRegistry {
  keys(): Iterable<string>;
  get(url: string): { cache?: unknown } | undefined;
}

export interface Globals {
  __vitest_worker__?: {
    evaluatedModules?: { idToModuleMap: unknown };
    moduleCache?: unknown;
    metaEnv?: object;
    /** The running test, suite or file. */
    current?: object;
    onCleanup?(listener: () => unknown): void;
  };
  __vitest_index__?: { vi?: Mocker };
  __vitest_mocker__?: {
    moduleRunner?: { evaluator: Evaluator };
    executor?: Evaluator;
    getMockerRegistry?(): MockerRegistry;
  };
}

export function getEvaluator(realm: object): Evaluator | undefined {
  const mocker = (realm as Globals).__vitest_mocker__;
  return mocker?.moduleRunner?.evaluator ?? mocker?.executor;
}

/** In a vm pool, Vitest loads builtins and packages itself, and wraps CommonJS in these synthetic modules. */
export function getVmPoolModules(realm: object): Map<string, SyntheticModule> | undefined {
  const evaluator = getEvaluator(realm);
  return (evaluator?.vm ?? evaluator?.options)?.externalModulesExecutor?.cjs?.moduleCache;
}
