// The ways in which a child process gets its environment.

import { filter, map } from '../base/collections.js';
import { withTemporaryValue } from '../base/descriptor.js';
import { ownKeys } from '../base/primordials.js';
import { getDenoEnv } from '../hosts/runners/deno.js';
import { loadBuiltin, nativeProcess, testProcess } from '../hosts/runtime/native.js';

/** A method that reads the native environment, past `process.env`. */
export interface EnvironmentReader {
  readonly owner: unknown;
  readonly key: string;
  /** Mends the argument of a call, or returns what the call should give instead. */
  fixOptions(options: never): object | undefined;
}

/** Newer versions of Node build a child's environment natively. Every child passes one of these. */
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
    // The deprecation is not the user's, and under `--throw-deprecation` it would end the process.
    return withTemporaryValue(nativeProcess, 'noDeprecation', true, () => binding('spawn_sync'));
  } catch {
    // Some runtimes refuse this, as Node does under its permission model. They read `process.env`.
    return undefined;
  }
}

function passEnvironment(options: { env?: unknown; envPairs?: string[] }): undefined {
  // Under its permission model Node reads `process.env`, and adds its own flags to `NODE_OPTIONS`.
  if (options.env || !options.envPairs || nativeProcess.permission) return;
  const { env } = testProcess;
  const names = filter(ownKeys(env), (name) => typeof name === 'string') as string[];
  options.envPairs = map(names, (name) => `${name}=${env[name]}`);
}
