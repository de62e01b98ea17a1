// Jest runs each test file in a realm of its own.

import { some } from '../base/collections.js';
import { define, holding } from '../base/descriptor.js';
import { isObject } from '../base/values.js';
import { defaultOf } from './compilers.js';
import { followers } from './followers.js';
import { loadBuiltin, nativeProcess, testProcess } from './node.js';
import { renewExport } from './node-modules.js';
import type { Mocker, Runner } from './runner.js';

// Before Node 24 a new realm lacks these, and what TypeScript makes of `using` throws without them.
// They get the values that Babel and esbuild fall back to.
for (const name of ['dispose', 'asyncDispose']) {
  if (!(name in Symbol)) define(Symbol, name, holding(Symbol.for(`Symbol.${name}`), true, false));
}

export const DISPOSE: typeof Symbol.dispose = Symbol.dispose;

const PREPARED = Symbol.for('fakethrough.jest');

export const jestRunner: Runner = {
  isRunning: () => testProcess !== nativeProcess,
  // A test file may ask before any module has finished running, and so before there is a registry.
  isOpening: (registry) => !!registry?.runner || PREPARED in nativeProcess,
  cure: "Add this to Jest's config: transform: { '\\\\.[cm]?[jt]sx?$': ['fakethrough/jest', { transformer: 'babel-jest' }] }, with the name of the transformer that you use",
  causes: [
    'Jest does not transform it. Let the pattern of fakethrough/jest match it, and take a package out of transformIgnorePatterns.',
  ],
};

/** Jest's list of the modules that it has loaded. Before Jest 30, only its own `require` leads there. */
export function requireCacheInJest(): NodeJS.Require['cache'] | undefined {
  return jestRunner.isRunning() && typeof require === 'function' ? require.cache : undefined;
}

export function mockerOfJest(): Mocker | undefined {
  if (!jestRunner.isRunning() || !(Symbol.for('$$jest-matchers-object') in globalThis)) return undefined;
  // In a variable, so that no bundler looks for it.
  const name = '@jest/globals';
  return typeof require === 'function' ? require(name).jest : (import.meta as { jest?: Mocker }).jest;
}

/**
 * The members of `process` that Node's own modules read for their caller.
 * Any other may be what Jest itself runs on.
 */
const READ_BY_NODE: unknown[] = ['cwd', 'argv', 'execArgv', 'execPath'];

/**
 * Tests get a copy of `process`.
 * This is the real one, if `holder` is that copy and a fake on `key` belongs on both.
 */
export function twinOf(holder: object, key: unknown): object | undefined {
  const isCopy = holder === testProcess && holder !== nativeProcess;
  return isCopy && some(READ_BY_NODE, (name) => name === key) ? nativeProcess : undefined;
}

/**
 * Runs in Jest's own realm.
 * In its ES module mode, builtins and CommonJS are served as copies, which can be renewed.
 */
export function prepareJest(): void {
  if (PREPARED in nativeProcess) return;
  define(nativeProcess, PREPARED, holding(true, false, false));
  const vm = loadBuiltin('vm');
  if (!vm.SyntheticModule) return;
  class SyntheticModule extends vm.SyntheticModule {
    constructor(names: string[], fill: (this: SyntheticModule) => unknown, options?: object) {
      const fillAndFollow = function (this: SyntheticModule): unknown {
        const result = fill.call(this);
        const source = defaultOf(module.namespace);
        if (isObject(source)) {
          followers(nativeProcess).follow(source, module, (key) => renewExport(module, source, key));
        }
        return result;
      };
      super(names, fillAndFollow, options);
      // Node calls back with a `this` of its own.
      const module = this;
    }
  }
  define(vm, 'SyntheticModule', holding(SyntheticModule));
}

/** Finds a transformer as Jest would: from the project, or else among Jest's own dependencies. */
export async function loadTransformer(name: string, config: unknown): Promise<object> {
  const { createRequire } = loadBuiltin('module');
  const resolver = createRequire(import.meta.url);
  const fromJest = Object.keys(resolver.cache).filter((file) => /[\\/]jest-config[\\/]build[\\/]index\.js$/.test(file));
  const paths = [process.cwd(), ...fromJest, loadBuiltin('url').fileURLToPath(import.meta.url)];
  const file = resolver.resolve(name.replace('<rootDir>', process.cwd()), { paths });
  const { default: loaded, ...named } = await import(loadBuiltin('url').pathToFileURL(file).href);
  const transformer = (loaded?.__esModule ? (loaded.default ?? loaded) : loaded) ?? named;
  return transformer.createTransformer ? transformer.createTransformer(config) : transformer;
}
