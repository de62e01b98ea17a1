import { quietly } from '../../base/quiet.js';
import { beforeWorkerEnds } from '../runners/vitest.js';
import { host } from './current.js';

let atEnd: (() => void) | undefined;
let isEnding = false;
let isWatchingWorker = false;

export function emitWarning(message: string, type: string, code: string): void {
  quietly(() => host.warn(message, type, code, isEnding));
}

function end(): void {
  isEnding = true;
  atEnd?.();
  isEnding = false;
}

/** Sets or removes the listener for the end of the process, the page, or the runner's worker. */
export function listenForExit(listener: (() => void) | undefined): void {
  atEnd = listener;
  quietly(() => {
    host.listenForEnd(end, !!listener);
    if (listener && !isWatchingWorker) beforeWorkerEnds(end);
    isWatchingWorker ||= !!listener;
  });
}
