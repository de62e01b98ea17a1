import { get, globals } from '../../base/primordials.js';
import { nativeProcess } from '../runtime/native.js';
import type { Runner } from './runner.js';

export const denoRunner: Runner = {
  isRunning: () => 'deno' in nativeProcess.versions,
  isOpening: (registry) => registry !== undefined,
  get cure() {
    if (!nativeProcess.env.DENO_COVERAGE_DIR) return 'Start Deno 2.9 or later with --preload npm:fakethrough/register';
    return 'Under --coverage no module is opened, since Deno would drop it from the report. Run this test without --coverage';
  },
  causes: ['It was loaded before the preload.'],
  insteadOfCopies: 'In Deno, an import map can replace a module',
};

/** Deno builds a child's environment from this. */
export function runtimeEnvironment(): unknown {
  return get(globals, 'Deno')?.env;
}
