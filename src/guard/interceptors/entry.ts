// The half of the guard that patches Node. It runs once for each process or worker thread, and is never removed.

import type { Interceptors } from '../effect.js';
import { interceptFiles } from './files.js';
import { interceptNetwork, watchFetch } from './network.js';
import { current } from './patch.js';
import { resolvePath } from './paths.js';
import { interceptProcesses } from './processes.js';

/** Throws if this runtime lacks the internals, or if its public functions do not go through them. */
export function installInterceptors(): Interceptors {
  interceptFiles();
  interceptNetwork();
  interceptProcesses();
  checkInterception();
  return {
    setListener(listener) {
      current.listener = new WeakRef(listener);
    },
    resolvePath: (path) => resolvePath(path),
    watchFetch,
  };
}

/** Makes two calls that are harmless even if they are not intercepted. */
function checkInterception(): void {
  const probes = {
    'fs.rmdirSync': () => process.getBuiltinModule('fs').rmdirSync(''),
    'process.kill': () => process.kill(process.pid, 0),
  };
  for (const [name, probe] of Object.entries(probes)) {
    const intercepted = {};
    let isIntercepted = false;
    // Throwing is much faster than letting Node build the error of a blocked call.
    const shouldBlock = (): never => {
      throw intercepted;
    };
    current.listener = new WeakRef({ shouldBlock, noteCaller() {} });
    try {
      probe();
    } catch (thrown) {
      isIntercepted = thrown === intercepted;
    }
    current.listener = undefined;
    if (!isIntercepted) throw new Error(`${name} does not go through the internals that the guard patches`);
  }
}
