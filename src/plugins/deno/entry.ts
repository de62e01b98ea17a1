// The preload for Deno. Its load hook gets each source already compiled, and is not told the format.

import { getDescriptor } from '../../base/descriptor.js';
import type { InstrumentedModule, Registry } from '../../base/registry.js';
import { getOrCreateRegistry, REGISTRY } from '../../base/registry.js';
import { withoutFakes } from '../../base/without-fakes.js';
import { toLiteral } from '../../rewrite/edits.js';
import { findEdits } from '../../rewrite/rewrite.js';
import { isEsModule } from '../../rewrite/scan.js';
import { createFacadeSource, fillFacade } from '../facade.js';
import { instrument } from '../instrument.js';
import type { Loaded } from '../node/load.js';
import type { Hook } from '../node/node-loader.js';
import { decodeSource, hookImports, isForRequire, LIBRARY_FOLDER } from '../node/node-loader.js';

const FACADE = 'fakethrough:';

/** The URLs of the modules that `require` has loaded, and of all that those import. */
const requiredModules = new Set<string>();

/** Deno never updates the named imports of a builtin, so importers get a facade module that we can update. */
const resolve: Hook<{ url: string; shortCircuit?: boolean }> = (specifier, context, next) => {
  const { parentURL = '' } = context;
  const found = next(specifier, context);
  // Deno links a required module in one synchronous step, in which a facade cannot import its builtin.
  const isRequired = isForRequire(context) || requiredModules.has(parentURL);
  if (isRequired) requiredModules.add(found.url);
  const needsRealModule = isRequired || parentURL.startsWith(FACADE) || parentURL.startsWith(LIBRARY_FOLDER);
  return needsRealModule || !found.url.startsWith('node:') ? found : { url: FACADE + found.url, shortCircuit: true };
};

/** The facade leaves getters to `export *`, since running one may load more code or print a warning. */
function listExportNames(builtin: string): string[] {
  const exports = process.getBuiltinModule(builtin) ?? {};
  return Object.keys(exports).filter((name) => name !== 'default' && !getDescriptor(exports, name)?.get);
}

function loadFacade(builtin: string): Loaded {
  const from = toLiteral(builtin);
  const named = createFacadeSource(listExportNames(builtin), (access) => `${REGISTRY}.fill(${from}, ${access})`);
  return {
    format: 'module',
    source: `export * from ${from}; export { default } from ${from};\n${named}`,
    shortCircuit: true,
  };
}

function hookDeno(registry: Registry): void {
  const fill = (builtin: string, access: InstrumentedModule['access']): void =>
    fillFacade(registry, builtin, process.getBuiltinModule(builtin) ?? {}, listExportNames(builtin), access);
  const load: Hook<Loaded> = (url, context, next) => {
    if (url.startsWith(FACADE)) return loadFacade(url.slice(FACADE.length));
    // Deno treats any source from a hook as JavaScript. With a null source, it loads the file itself.
    if (/\.wasm($|[?#])/.test(url) && !context.importAttributes?.type) return { shortCircuit: true, source: null };
    const loaded = next(url, context);
    const isCode = !context.importAttributes?.type && /\.[cm]?[jt]sx?($|[?#])/.test(url);
    if (!isCode || !loaded.source || url.startsWith(LIBRARY_FOLDER)) return loaded;
    const source = decodeSource(loaded.source);
    const { code, report } = withoutFakes(() => instrument(url, source, {}, findEdits));
    if (report) registry.reports.push(report);
    return code === source ? loaded : { ...loaded, source: code };
  };
  Object.defineProperty(registry, 'fill', { value: fill });
  hookImports({ resolve, load });
  keepRequiredModulesWorking();
}

interface Loader {
  prototype: { _compile(source: string, file: string, ...more: unknown[]): unknown };
  _extensions: Record<string, (module: unknown, file: string) => void>;
}

/**
 * Deno cannot resolve the relative imports of a required ES module whose source came from a hook.
 * So Deno reads such a file itself, and that file is not instrumented.
 */
function keepRequiredModulesWorking(): void {
  const { prototype, _extensions } = process.getBuiltinModule('module') as unknown as Loader;
  const compile = prototype._compile;
  prototype._compile = function (source, file, ...more) {
    const hasImports = withoutFakes(() => /\b(import|from)\s*['"](?!node:)/.test(source) && isEsModule(source));
    return hasImports ? _extensions['.mjs']?.(this, file) : compile.call(this, source, file, ...more);
  };
}

// Under any load hook, Deno drops TypeScript from its coverage.
if (
  !(REGISTRY in globalThis) &&
  !process.env.DENO_COVERAGE_DIR &&
  'registerHooks' in process.getBuiltinModule('module')
) {
  hookDeno(getOrCreateRegistry(globalThis));
}
