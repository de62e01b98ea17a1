// `fakethrough/vite`: a plugin for Vitest.

import { EXPORTS_IN_VITE, isTakenForCommonJs } from '../hosts/vitest.js';
import { open } from './open.js';

interface UserConfig {
  test?: { setupFiles?: string | string[]; browser?: { enabled?: boolean } };
}

interface Context {
  resolve(name: string, importer: string | undefined, options: object): Promise<{ id: string } | null>;
}

/**
 * Lets any export be faked under Vitest, also for calls inside its file, and makes the option `copies` work.
 * It does nothing in a build or a development server.
 *
 * @example
 * const config = { plugins: [fakethrough()] };
 */
export default function fakethrough(...given: []): { name: string } {
  if (given.length > 0) throw new TypeError('fakethrough/vite takes no options. Write plugins: [fakethrough()].');
  const { isBuiltin } = process.getBuiltinModule('module');
  const setup = process
    .getBuiltinModule('url')
    .fileURLToPath(new URL('./vitest-setup.js', import.meta.url))
    .replaceAll('\\', '/');
  /** The files that import the library. By the time that they are transformed, Vite has replaced its name. */
  const tests = new Set<string | undefined>();

  const plugin = {
    name: 'fakethrough',
    enforce: 'post',
    apply: (config: UserConfig) => !!process.env.VITEST && !config.test?.browser?.enabled,

    config(config: UserConfig): void {
      config.test ??= {};
      config.test.setupFiles = [setup, config.test.setupFiles ?? []].flat();
    },

    resolveId: {
      order: 'pre',
      async handler(this: Context, name: string, importer: string | undefined, options: object) {
        if (name.endsWith(setup)) return setup;
        if (name === 'fakethrough') tests.add(importer);
        if (!isBuiltin(name)) return null;
        const resolved = await this.resolve(name, importer, { ...options, skipSelf: true });
        return resolved && isTakenForCommonJs(resolved.id) ? { id: name, external: true } : resolved;
      },
    },

    // For a browser-like environment, Vite reads no file from outside the project, where this one may be.
    load: (id: string) => (id === setup ? process.getBuiltinModule('fs').readFileSync(setup, 'utf8') : null),

    // Last of all, so that it gets plain JavaScript, and coverage has been set up without it.
    transform: {
      order: 'post',
      handler(source: string, id: string) {
        if (id.startsWith('\0') || id === setup) return null;
        const { code } = open(id, source, {
          runner: 'vitest',
          exportsObject: EXPORTS_IN_VITE,
          isMeasured: true,
          isTest: tests.has(id),
        });
        // No token has moved, so the source map so far still holds.
        return code === source ? null : { code, map: null };
      },
    },
  };
  return plugin;
}
