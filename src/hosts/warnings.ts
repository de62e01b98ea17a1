import { withFakesBypassed } from '../base/bypass.js';
import { forEach, keysOfMap, SafeMap } from '../base/collections.js';
import { beforeWorkerEnds } from './runners/vitest.js';
import { host } from './runtime/current-host.js';

const exitChecks = new SafeMap<() => void, true>();
let isEnding = false;
let isWatchingWorker = false;

export function emitWarning(message: string, type: string, code: string): void {
  withFakesBypassed(() => host.warn(message, type, code, isEnding));
}

function runExitChecks(): void {
  isEnding = true;
  forEach(keysOfMap(exitChecks), (check) => check());
  isEnding = false;
}

/** Runs `check` at the end of the process, the page, or the runner's worker. */
export function runAtExit(check: () => void): void {
  exitChecks.set(check, true);
  withFakesBypassed(() => {
    host.listenForExit(runExitChecks, true);
    if (!isWatchingWorker) beforeWorkerEnds(runExitChecks);
    isWatchingWorker = true;
  });
}

export function cancelAtExit(check: () => void): void {
  if (exitChecks.delete(check) && exitChecks.size === 0)
    withFakesBypassed(() => host.listenForExit(runExitChecks, false));
}
