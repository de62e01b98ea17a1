import { get, globals } from '../../base/primordials.js';
import { nativeProcess } from '../runtime/native.js';
import type { Runner } from './runner.js';

export const denoRunner: Runner = {
  isRunning: () => 'deno' in nativeProcess.versions,
  isInstrumenting: (registry) => registry !== undefined,
  get setupHint() {
    if (!nativeProcess.env.DENO_COVERAGE_DIR) return 'Start Deno 2.9 or later with --preload npm:fakethrough/register';
    return 'Under --coverage no module is instrumented, because Deno would drop it from the report. Run this test without --coverage';
  },
  uninstrumentedCauses: [
    'It was loaded before the preload. Put --preload npm:fakethrough/register before your other preloads.',
  ],
  importAnewAlternative: 'In Deno, an import map can replace a module',
};

/** Returns `Deno.env`, from which Deno builds a child's environment. */
export function getDenoEnv(): unknown {
  return get(globals, 'Deno')?.env;
}
