// `fakethrough/vite`: a plugin for Vitest.

import { getCachedEdits } from '../cache.js';
import { instrument } from '../instrument.js';
import { EXPORTS_IN_VITE, isForBrowser, type ViteContext } from './environment.js';
import { hideDefaultFromCoverage } from './uncounted.js';

interface TestConfig {
  setupFiles?: string | string[];
  coverage?: { enabled?: boolean };
}

/**
 * Lets Vitest tests fake any export, also for calls inside its own file, and enables the option `copies`. It does
 * nothing in a build or a development server.
 *
 * @example
 * const config = { plugins: [fakethrough()] };
 */
export default function fakethrough(...given: []): { name: string } {
  if (given.length > 0) throw new TypeError('fakethrough/vite takes no options. Write plugins: [fakethrough()].');
  const setup = process
    .getBuiltinModule('url')
    .fileURLToPath(new URL('./vitest-setup.js', import.meta.url))
    .replaceAll('\\', '/');
  /**
   * The files that import the library. We note them here, because Vite replaces the import's name before `transform`.
   */
  const tests = new Set<string | undefined>();
  /** A development server has none of Vitest's plugins, even when a test has started it. */
  let isVitest = false;
  let hasCoverage: (() => boolean) | undefined;

  const addSetup = (test: TestConfig): void => {
    test.setupFiles = [...new Set([setup, test.setupFiles ?? []].flat())];
  };

  const plugin = {
    name: 'fakethrough',
    enforce: 'post',
    apply: (_: unknown, { command }: { command: string }) => command === 'serve',

    config(config: { test?: TestConfig }): void {
      config.test ??= {};
      addSetup(config.test);
    },

    configResolved({ plugins }: { plugins: { name: string }[] }): void {
      isVitest ||= plugins.some(({ name }) => name.startsWith('vitest'));
    },

    // Vitest 5 creates inline projects from a copy of the config that it took before the `config` hook ran.
    configureVitest({ vitest, project }: Record<'vitest' | 'project', { config: TestConfig }>): void {
      hasCoverage = () => !!vitest.config.coverage?.enabled;
      addSetup(project.config);
    },

    resolveId: {
      order: 'pre',
      handler(name: string, importer: string | undefined) {
        if (name === 'fakethrough') tests.add(importer);
        return name.endsWith(setup) ? setup : null;
      },
    },

    // In a browser-like environment, Vite does not read files outside the project,
    // and the setup file may be outside it.
    load(this: ViteContext, id: string) {
      if (id.replace(/\?.*/, '') !== setup) return null;
      const file = isForBrowser(this) ? setup.replace(/vitest(?=-setup\.js$)/, 'browser') : setup;
      return process.getBuiltinModule('fs').readFileSync(file, 'utf8');
    },

    // Runs last, so that it gets plain JavaScript and its additions are not counted by coverage.
    transform: {
      order: 'post',
      handler(this: ViteContext, source: string, id: string) {
        if (!isVitest || id.startsWith('\0') || id.startsWith(setup)) return null;
        // Vitest 3.0 has no `configureVitest` hook, so assume that coverage is on.
        const request = { runner: 'vitest', hasCoverage: hasCoverage?.() ?? true, loadsLibrary: tests.has(id) };
        const { code } = instrument(
          id,
          source,
          {
            ...request,
            exportsObject: isForBrowser(this) ? undefined : EXPORTS_IN_VITE,
          },
          getCachedEdits,
        );
        const renamed = request.hasCoverage && hideDefaultFromCoverage(source, code);
        if (renamed) return { code: renamed.code, map: { ...renamed.map, version: 3, sources: [id], names: [] } };
        // No token has moved, so the existing source map is still right.
        return code === source ? null : { code, map: null };
      },
    },
  };
  return plugin;
}
