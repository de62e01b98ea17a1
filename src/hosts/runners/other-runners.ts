// The runners that differ only in how their modules are instrumented.

import { globals } from '../../base/primordials.js';
import { nativeProcess } from '../runtime/native.js';
import { nodeRunner } from './node.js';
import type { Runner } from './runner.js';

const PLAYWRIGHT_HINT = "Put import 'fakethrough/register' at the top of Playwright's config, in place of the flag";

export const playwrightRunner: Runner = {
  ...nodeRunner,
  isRunning: () => /[\\/]playwright[\\/]lib[\\/]/.test(nativeProcess.argv[1] ?? ''),
  hooksAdvice: 'In Playwright, pass its test function',
  setupHint: PLAYWRIGHT_HINT,
  uninstrumentedCauses: [`The hook came before Playwright's loader, which goes past it. ${PLAYWRIGHT_HINT}.`],
};

export const pageRunner: Runner = {
  isRunning: () => true,
  isInstrumenting: () => false,
  setupHint:
    "In a browser, only Vitest opens modules, with the plugin 'fakethrough/vite'. Else export an object that holds the function, and fake it there",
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
  setupHint:
    'fakethrough does not support Rstest, where neither the flag nor a plugin opens a module. Use rs.mock() for it',
  importAnewAlternative: 'In Rstest, use rs.mock()',
  uninstrumentedCauses: [],
};
