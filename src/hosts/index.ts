// The questions that the other folders may ask about the runtime, the runner and the test's tools.

import { append, concat, each, filter, forEach, SafeWeakMap } from '../base/collections.js';
import { ownKeys } from '../base/intrinsics.js';
import { bunRunner } from './bun.js';
import { denoEnvironmentReader, denoRunner } from './deno.js';
import { knownFollowers } from './followers.js';
import { jestRunner, requireCacheInJest } from './jest.js';
import { nativeProcess } from './node.js';
import { builtinRenewer, fillImports, nodeRunner, type RequiredModule, requireCache } from './node-modules.js';
import { childStarters, type EnvironmentReader } from './node-process.js';
import { jasmineRunner, mochaRunner, playwrightRunner } from './other-runners.js';
import type { Runner } from './runner.js';
import { angularRunner, exportsInVitest, vitestRunner, vmPoolRenewer } from './vitest.js';

export { isFailedAssertion, isMockFunction, mayBeFailedAssertion } from './assertions.js';
export { askOpaqueMatcher } from './bun.js';
export { defaultOf, isBundledNamespace, isCompiledModule, isTaggedModule, moduleCopiedBy } from './compilers.js';
export { isStorage } from './dom.js';
export { DISPOSE, twinOf } from './jest.js';
export { copyMetadata } from './metadata.js';
export { failOnlyTheTest } from './mocha.js';
export {
  AsyncValue,
  afterReturn,
  equalInside,
  inspect,
  isGeneratorFunction,
  isMap,
  isModuleNamespaceObject,
  isPlainPromise,
  isProxy,
  isStandardStream,
  nativeProcess,
  packageOf,
  processes,
  show,
  testProcess,
} from './node.js';
export {
  builtinHolders,
  builtinName,
  fileUrlOf,
  fillImports,
  isFillingImport,
  isNeverRenewed,
  type RequiredModule,
  renamesExport,
  resolveRequired,
} from './node-modules.js';
export { emitWarning, endsProcess, listenForExit } from './node-process.js';
export { callbackFormOf, PROMISIFY, promisified } from './node-promisify.js';
export { nextCallOrder } from './order.js';
export { isInternal, ownCallTest } from './own-calls.js';
export { functionOfComponent, instanceRendering, isClassComponent, shownAs } from './react.js';
export { fileInVitest, isViewOfEnvironment, namespacesCopying, textForFalse } from './vitest.js';
export { noteSystemZone, returnToSystemZone } from './windows.js';

let cache: NodeJS.Require['cache'] | undefined;

/** The modules that `require` has loaded. */
export function requiredModules(): RequiredModule[] {
  const found: RequiredModule[] = [];
  cache ??= requireCacheInJest() ?? requireCache();
  const loaded = cache;
  forEach(ownKeys(loaded), (id) => {
    const module = loaded[id as string];
    if (module) append(found, module);
  });
  return found;
}

const exporters = new SafeWeakMap<object, RequiredModule>();

/** The module whose `exports` this is. A miss is not kept, since any object may yet become a module's. */
export function moduleExporting(object: object): RequiredModule | undefined {
  const known = exporters.get(object);
  if (known?.exports === object) return known;
  const found = filter(requiredModules(), ({ exports }) => exports === object)[0];
  if (found) exporters.set(object, found);
  return found;
}

/** What all the loaded modules export, but for the builtins. */
export function loadedExports(): unknown[] {
  const found = exportsInVitest();
  for (const module of each(requiredModules())) append(found, module.exports);
  return found;
}

export function currentRunner(): Runner {
  return filter(
    [
      angularRunner,
      vitestRunner,
      bunRunner,
      denoRunner,
      jestRunner,
      playwrightRunner,
      mochaRunner,
      jasmineRunner,
      nodeRunner,
    ],
    (runner) => runner.isRunning(),
  )[0] as Runner;
}

/** What must run after a change to a key of `holder` for named imports to follow, if anything. */
export function renewerFor(holder: object): ((key: PropertyKey) => void) | undefined {
  const ofNode = builtinRenewer(holder);
  const ofVitest = vmPoolRenewer(holder);
  const ofPlugins = knownFollowers(nativeProcess)?.renewerOf(holder);
  if (!ofNode && !ofVitest && !ofPlugins) return undefined;
  return (key) =>
    fillImports(() => {
      ofNode?.();
      ofVitest?.(key);
      ofPlugins?.(key);
    });
}

/** The methods through which a child process would get the native environment in place of `process.env`. */
export function environmentReaders(): EnvironmentReader[] {
  return concat(childStarters(), [denoEnvironmentReader()]);
}
