// When an ES module imports CommonJS, JSON or `node:sqlite`, Node copies the exports into a synthetic module, and has
// no public way to update them. A wrapper module of ours would change the load order, the export names or the identity
// of the bindings. So we let the program load as usual, and set Node's own copies when a fake is installed.

import { append, filter, forEach, SafeMap } from '../../base/collections.js';
import { mapMethods, ownKeys } from '../../base/primordials.js';
import type { Registry } from '../../base/registry.js';
import { describeSyntheticModule } from '../synthetic.js';
import { readClosureVariable } from './closure.js';

interface ModuleWrap {
  readonly url: string;
  readonly synthetic?: boolean;
  getStatus(): number;
  getNamespace(): Record<string, unknown>;
  setExport(name: string, value: unknown): void;
}

interface Job {
  readonly module?: ModuleWrap;
}

/** Keyed by URL, and then by import type. */
type LoadCache = Map<string, Record<string, Job | undefined>>;

/** V8's status for a module that has run. The next higher status means that the module threw. */
const EVALUATED = 4;

/** Returns a function that registers the synthetic modules that Node has run since its last call. */
export function trackSyntheticModules(registry: Registry): () => void {
  const cache = findLoadCache();
  const seen = new SafeMap<string, true>();
  let waiting: Job[] = [];
  return () => {
    if (cache && cache.size !== seen.size) {
      mapMethods.forEach(cache, (jobs, url) => {
        if (!seen.has(url)) forEach(ownKeys(jobs), (type) => jobs[type] && append(waiting, jobs[type]));
        seen.set(url, true);
      });
    }
    waiting = filter(waiting, ({ module }) => {
      const status = module?.getStatus() ?? 0;
      if (module && status === EVALUATED) add(registry, module);
      return status < EVALUATED;
    });
  };
}

function add(registry: Registry, wrap: ModuleWrap): void {
  // Calling `setExport` on any other module aborts the process. Before Node 24, only source modules have
  // `sourceMapURL`.
  if (!(wrap.synthetic ?? !('sourceMapURL' in wrap))) return;
  const { url } = wrap;
  const { createRequire, isBuiltin } = process.getBuiltinModule('module');
  const namespace = wrap.getNamespace();
  const file = url.startsWith('file:') && process.getBuiltinModule('url').fileURLToPath(url);
  // `syncBuiltinESMExports` already covers the builtins that can be imported without `node:`.
  if (!file && (!url.startsWith('node:') || isBuiltin(url.slice('node:'.length)))) return;
  const exports = namespace.default;
  const required = file ? createRequire(file).cache[file] : undefined;
  const whole = required && Object.is(required.exports, exports) ? required : undefined;
  const module = { url, namespace, setExport: (name: string, value: unknown) => wrap.setExport(name, value) };
  const sourceOf = (name: string): [unknown, string] =>
    name === 'default' || name === 'module.exports' ? [whole, 'exports'] : [exports, name];
  registry.add(describeSyntheticModule(module, sourceOf), true);
}

/** Finds the loader's private module cache. It is reachable only through the closure of `module.register`. */
function findLoadCache(): LoadCache | undefined {
  try {
    const loader = readClosureVariable('process.getBuiltinModule("module").register', 'getOrInitializeCascadedLoader');
    const { loadCache } = (loader as () => { loadCache: LoadCache })();
    mapMethods.has(loadCache, '');
    return loadCache;
  } catch (error) {
    const message = `Named imports of CommonJS will not see fakes, because Node's inspector could not find them (${error}). Call through the default import.`;
    process.emitWarning(message, 'FakerWarning', 'IMPORTS_STAY_REAL');
    return undefined;
  }
}
