// The runners that differ only in how their modules are instrumented.

import { globals } from '../../base/primordials.js';
import { nativeProcess } from '../runtime/native.js';
import { nodeRunner } from './node.js';
import type { Runner } from './runner.js';

const PLAYWRIGHT_HINT =
  "Put import 'fakethrough/register' at the top of Playwright's config, instead of using --import";

export const playwrightRunner: Runner = {
  ...nodeRunner,
  isRunning: () => /[\\/]playwright[\\/]lib[\\/]/.test(nativeProcess.argv[1] ?? ''),
  hooksAdvice: 'In Playwright, pass its test function',
  setupHint: PLAYWRIGHT_HINT,
  uninstrumentedCauses: [
    `The register hook was installed before Playwright's loader, which bypasses it. ${PLAYWRIGHT_HINT}.`,
  ],
};

export const pageRunner: Runner = {
  isRunning: () => true,
  isInstrumenting: () => false,
  setupHint:
    "In a browser this needs Vitest with the plugin 'fakethrough/vite'. Without Vitest, export an object that has the function, and fake it there",
  importAnewAlternative: 'In a page, an import map can replace a module',
  uninstrumentedCauses: [],
};

export const jasmineRunner: Runner = {
  ...nodeRunner,
  isRunning: () => 'jasmine' in globals,
  hooksAdvice: 'In Jasmine, pass its global hooks',
  setupHint: "Put import 'fakethrough/register' in Jasmine's first helper file",
};

/** Rstest bundles each test with its modules, and gives it copies of the builtins. */
export const rstestRunner: Runner = {
  isRunning: () => nativeProcess.env.RSTEST === 'true',
  isInstrumenting: () => false,
  setupHint: 'fakethrough does not support Rstest, where it cannot instrument modules. Use rs.mock() instead',
  importAnewAlternative: 'In Rstest, use rs.mock()',
  uninstrumentedCauses: [],
};
