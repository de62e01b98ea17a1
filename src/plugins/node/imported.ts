// Node gives the importers of CommonJS, of JSON and of `node:sqlite` copies of the exports, and has no public way to
// renew them. Any module that we put in between would show: in the order, the names or the identity of the bindings.
// So the program loads as it would, and the copies are set where they are, once a fake is made.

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

/** By URL, then by the type of the import. */
type LoadCache = Map<string, Record<string, Job | undefined>>;

/** V8's number for a module that has run. The one above it is for a module that threw. */
const EVALUATED = 4;

/** Returns the step that adds the synthetic modules which Node has run since the last one. */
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
  // To set an export of any other module would abort the process. Before 24, only a source has a source map.
  if (!(wrap.synthetic ?? !('sourceMapURL' in wrap))) return;
  const { url } = wrap;
  const { createRequire, isBuiltin } = process.getBuiltinModule('module');
  const namespace = wrap.getNamespace();
  const file = url.startsWith('file:') && process.getBuiltinModule('url').fileURLToPath(url);
  // Node itself renews the builtins that need no `node:`.
  if (!file && (!url.startsWith('node:') || isBuiltin(url.slice('node:'.length)))) return;
  const exports = namespace.default;
  const required = file ? createRequire(file).cache[file] : undefined;
  const whole = required && Object.is(required.exports, exports) ? required : undefined;
  const module = { url, namespace, setExport: (name: string, value: unknown) => wrap.setExport(name, value) };
  const sourceOf = (name: string): [unknown, string] =>
    name === 'default' || name === 'module.exports' ? [whole, 'exports'] : [exports, name];
  registry.add(describeSyntheticModule(module, sourceOf), true);
}

/** The loader's own list of modules. Only the inspector shows the way to it, in the closure of a public function. */
function findLoadCache(): LoadCache | undefined {
  try {
    const loader = readClosureVariable('process.getBuiltinModule("module").register', 'getOrInitializeCascadedLoader');
    const { loadCache } = (loader as () => { loadCache: LoadCache })();
    mapMethods.has(loadCache, '');
    return loadCache;
  } catch (error) {
    const message = `Named imports of CommonJS will not see fakes, since Node's inspector did not lead to them (${error}). Call through the default import.`;
    process.emitWarning(message, 'FakerWarning', 'IMPORTS_STAY_REAL');
    return undefined;
  }
}
