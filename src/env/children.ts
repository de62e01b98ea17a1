// Passes an isolate's environment variables on to its child processes.

import { filter, map } from '../base/collections.js';
import { withTemporaryValue } from '../base/descriptor.js';
import { ownKeys } from '../base/primordials.js';
import { getDenoEnv } from '../hosts/runners/deno.js';
import { loadBuiltin, nativeProcess, testProcess } from '../hosts/runtime/native.js';

/** A method that reads the native environment instead of `process.env`. */
export interface EnvironmentReader {
  readonly owner: unknown;
  readonly key: string;
  /** Corrects the options of a call in place, or returns the result that the call should have. */
  fixOptions(options: never): object | undefined;
}

/**
 * Newer versions of Node build a child's environment natively. Every child process is started by one of these methods.
 */
export function listSpawnMethods(): EnvironmentReader[] {
  return [
    { owner: loadBuiltin('child_process').ChildProcess.prototype, key: 'spawn', fixOptions: passEnvironment },
    { owner: getSpawnSyncBinding(), key: 'spawn', fixOptions: passEnvironment },
    { owner: getDenoEnv(), key: 'toObject', fixOptions: () => ({ ...testProcess.env }) },
  ];
}

function getSpawnSyncBinding(): unknown {
  try {
    const { binding } = nativeProcess as unknown as { binding(name: string): unknown };
    // The user did not cause this deprecation warning, and under `--throw-deprecation` it would end the process.
    return withTemporaryValue(nativeProcess, 'noDeprecation', true, () => binding('spawn_sync'));
  } catch {
    // Some runtimes throw here, as does Node under `--permission`. They all read `process.env` anyway.
    return undefined;
  }
}

function passEnvironment(options: { env?: unknown; envPairs?: string[] }): undefined {
  // Under `--permission`, Node reads `process.env` itself, and adds its own flags to `NODE_OPTIONS`.
  if (options.env || !options.envPairs || nativeProcess.permission) return;
  const { env } = testProcess;
  const names = filter(ownKeys(env), (name) => typeof name === 'string') as string[];
  options.envPairs = map(names, (name) => `${name}=${env[name]}`);
}
