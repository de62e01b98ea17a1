import { SafeMap } from '../base/collections.js';
import { getOrCreateRegistry, type Registry } from '../base/registry.js';
import { withoutFakes } from '../base/without-fakes.js';

const { createContext, Script } = process.getBuiltinModule('vm');

/** Returns the registry of `realm`, set up to release the modules that a runner has dropped. */
export function getNodeRegistry(realm: object, runner?: string): Registry {
  const loaded = new SafeMap<string, true>();
  return getOrCreateRegistry(realm, runner, (url) => {
    if (loaded.has(url)) withoutFakes(releaseWeakRefs);
    loaded.set(url, true);
  });
}

let checkpoint: (() => void) | undefined;

/**
 * A `WeakRef` keeps its target alive until the microtask queue is empty, and a runner may run a whole test file without
 * emptying it. Dropped modules would pile up. Running a script in a context with its own queue has the same effect as
 * emptying the queue.
 */
function releaseWeakRefs(): void {
  if (!checkpoint) {
    const [script, context] = [new Script(''), createContext({}, { microtaskMode: 'afterEvaluate' })];
    checkpoint = () => script.runInContext(context);
  }
  checkpoint();
}
