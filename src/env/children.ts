// The life of a Node process: its streams, its end, and its children.

import { filter, map, some } from '../base/collections.js';
import { describe, withProperty } from '../base/descriptor.js';
import { ownKeys } from '../base/intrinsics.js';
import { loadBuiltin, nativeProcess, processes, testProcess } from '../hosts/runtime/native.js';

/** Asked of the value, since the getters of `process` would open the streams. */
export function isStandardStream(value: object): boolean {
  return describe(value, '_isStdio') !== undefined;
}

/** Whether this member is `process.exit` or `process.abort`, by its place or by its function. */
export function endsProcess(holder: object, key: unknown, isSame: (value: unknown) => boolean): boolean {
  return some(processes, (process) =>
    some(['exit', 'abort'], (name) => (holder === process && key === name) || isSame(describe(process, name)?.value)),
  );
}

/** A method that reads the native environment, past `process.env`. */
export interface EnvironmentReader {
  readonly holder: unknown;
  readonly key: string;
  /** Mends the argument of a call, or returns what the call should give instead. */
  correct(options: never): object | undefined;
}

/** Newer versions of Node build a child's environment natively. Every child passes one of these. */
export function childStarters(): EnvironmentReader[] {
  return [
    { holder: loadBuiltin('child_process').ChildProcess.prototype, key: 'spawn', correct: passEnvironment },
    { holder: synchronousStarter(), key: 'spawn', correct: passEnvironment },
  ];
}

function synchronousStarter(): unknown {
  try {
    const { binding } = nativeProcess as unknown as { binding(name: string): unknown };
    // The deprecation is not the user's, and under `--throw-deprecation` it would end the process.
    return withProperty(nativeProcess, 'noDeprecation', true, () => binding('spawn_sync'));
  } catch {
    // Bun, and Node under its permission model, refuse this. Both read `process.env`.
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
