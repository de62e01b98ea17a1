import { get, globals } from '../base/intrinsics.js';
import { testProcess } from './node.js';
import type { EnvironmentReader } from './node-process.js';

/** Deno builds a child's environment from this. */
export function denoEnvironmentReader(): EnvironmentReader {
  return { holder: get(globals, 'Deno')?.env, key: 'toObject', correct: () => ({ ...testProcess.env }) };
}
