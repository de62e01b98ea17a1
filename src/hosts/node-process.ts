// The life of a Node process: its warnings, its end, and its children.

import { append, each, some } from '../base/collections.js';
import { describe, withProperty } from '../base/descriptor.js';
import { ownKeys } from '../base/intrinsics.js';
import { quietly } from '../base/quiet.js';
import { loadBuiltin, nativeProcess, processes, testProcess } from './node.js';
import { beforeWorkerEnds } from './vitest.js';

/** The process is ending, and will run no more ticks. */
let isEnding = false;

export function emitWarning(message: string, type: string, code: string): void {
  quietly(() => {
    if (!isEnding) return nativeProcess.emitWarning(message, type, code);
    // Node prints only an error of its own realm.
    const NativeError = loadBuiltin('vm').runInThisContext('Error');
    nativeProcess.emit('warning', Object.assign(new NativeError(message), { name: type, code }));
  });
}

let atExit: (() => void) | undefined;
let isWatchingWorker = false;

function end(): void {
  isEnding = true;
  atExit?.();
  isEnding = false;
}

/** Sets or removes the listener for the end of the process, or of the runner's worker. */
export function listenForExit(listener: (() => void) | undefined): void {
  atExit = listener;
  quietly(() => {
    nativeProcess.off('exit', end);
    if (!listener) return;
    nativeProcess.on('exit', end);
    if (!isWatchingWorker) beforeWorkerEnds(end);
    isWatchingWorker = true;
  });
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
  options.envPairs = [];
  for (const name of each(ownKeys(env))) {
    if (typeof name === 'string') append(options.envPairs, `${name}=${env[name]}`);
  }
}
