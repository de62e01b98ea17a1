// Loads the interceptors into Node's own realm. If they ran in the realm of a Jest test file, Node's internals would keep
// that realm alive, and each further file would wrap them again.

import { FakerError } from '../base/errors.js';
import { hasNode, loadBuiltin, nativeProcess } from '../hosts/runtime/native.js';
import type { Interceptors } from './effect.js';

const INTERCEPTORS = Symbol.for('fakethrough.interceptors');

/** Returns the folder of the library's built files. */
export function getLibraryFolder(): string {
  // Under jsdom, the CommonJS build's stand-in for `import.meta.url` would return the URL of the page.
  const file = typeof __filename === 'string' && __filename.endsWith('guard.cjs') ? __filename : undefined;
  return loadBuiltin('path').dirname(file ?? loadBuiltin('url').fileURLToPath(import.meta.url));
}

export function loadInterceptors(): Interceptors {
  const obstacle = findObstacle();
  if (obstacle) throw new FakerError('NO_EFFECT', `guard() cannot intercept anything ${obstacle}`);
  const shared = nativeProcess as { [INTERCEPTORS]?: Interceptors };
  if (!shared[INTERCEPTORS]) Object.defineProperty(shared, INTERCEPTORS, { value: install() });
  return shared[INTERCEPTORS] as Interceptors;
}

function findObstacle(): string | undefined {
  if (!hasNode) return 'in a browser. Call it only in the setup file for tests that run on Node.';
  if ('bun' in nativeProcess.versions) return "on Bun, which lacks Node's internals. Run these tests on Node.";
  if ('deno' in nativeProcess.versions) return "on Deno. Use Deno's own permission flags instead.";
  if (nativeProcess.permission)
    return "under --permission, which hides Node's internals. Remove that flag, or the guard.";
  return undefined;
}

function install(): Interceptors {
  const filename = loadBuiltin('path').join(getLibraryFolder(), 'interceptors.cjs');
  try {
    const exports = {} as { installInterceptors(): Interceptors };
    const source = loadBuiltin('fs').readFileSync(filename, 'utf8');
    loadBuiltin('vm').compileFunction(source, ['exports'], { filename })(exports);
    return exports.installInterceptors();
  } catch (cause) {
    const reason = `guard() could not patch Node ${nativeProcess.versions.node}: ${(cause as Error).message}.`;
    throw new FakerError('NO_EFFECT', `${reason} Call guard() before anything mocks fs or process.`, { cause });
  }
}
