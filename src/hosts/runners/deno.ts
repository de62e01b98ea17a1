import { get, globals } from '../../base/intrinsics.js';
import type { EnvironmentReader } from '../../env/children.js';
import { nativeProcess, testProcess } from '../runtime/native.js';
import type { Runner } from './runner.js';

/** Deno builds a child's environment from this. */
export function denoEnvironmentReader(): EnvironmentReader {
  return { holder: get(globals, 'Deno')?.env, key: 'toObject', correct: () => ({ ...testProcess.env }) };
}

export const denoRunner: Runner = {
  isRunning: () => 'deno' in nativeProcess.versions,
  isOpening: () => false,
  cure: 'Deno has no way to open a module: export an object that holds the function, and fake it there',
  causes: [],
};
