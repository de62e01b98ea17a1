import { SafeMap } from '../base/collections.js';
import { getOrCreateRegistry, type Registry } from '../base/registry.js';
import { withoutFakes } from './without-fakes.js';

const { createContext, Script } = process.getBuiltinModule('vm');

/** The registry of `realm`, which lets go of the modules that a runner has dropped. */
export function getNodeRegistry(realm: object, runner?: string): Registry {
  const loaded = new SafeMap<string, true>();
  return getOrCreateRegistry(realm, runner, (url) => {
    if (loaded.has(url)) withoutFakes(releaseWeakRefs);
    loaded.set(url, true);
  });
}

let checkpoint: (() => void) | undefined;

/**
 * A `WeakRef` keeps its target until the microtasks have run dry, and a runner may run a whole file of tests in one
 * string of microtasks. So the modules that a reset drops would pile up. A context with a queue of its own runs dry at
 * once.
 */
function releaseWeakRefs(): void {
  if (!checkpoint) {
    const [script, context] = [new Script(''), createContext({}, { microtaskMode: 'afterEvaluate' })];
    checkpoint = () => script.runInContext(context);
  }
  checkpoint();
}
