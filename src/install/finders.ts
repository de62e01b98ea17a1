// Chooses the `PlaceFinder` for a target: the environment, or an ordinary object.

import { FakerError } from '../base/errors.js';
import { getOriginal } from '../base/original.js';
import { runningIsolate } from '../core/layers/isolate.js';
import type { UndoLog } from '../core/layers/undo-log.js';
import type { PlaceFinder } from '../core/places/place.js';
import { getIsolateEnvironment, isPrivateEnv } from '../env/isolate-environment.js';
import { createEnvFinder } from '../env/variable.js';
import { isImportMetaEnv } from '../hosts/runners/vitest.js';
import { hasNode, nativeEnv, testProcess } from '../hosts/runtime/native.js';
import { PropertyFinder } from './locate.js';

export function isEnvironment(target: object): boolean {
  return (
    hasNode && (target === nativeEnv || target === testProcess.env || isPrivateEnv(target) || isImportMetaEnv(target))
  );
}

export function getEnvironmentFinders(undoLog: UndoLog): PlaceFinder[] {
  if (!hasNode) {
    const fix = 'Under Vite, use fakeProps(import.meta.env, { NAME: value }).';
    throw new FakerError('NO_EFFECT', `There are no environment variables in a browser. ${fix}`);
  }
  // Code that outlives its isolate still sees that isolate's `process.env`, but its new fakes belong to the outer one.
  const { isolate } = undoLog;
  if (isolate !== runningIsolate.get()) return runningIsolate.run(isolate, () => getEnvironmentFinders(undoLog));
  if (isolate) return [getIsolateEnvironment(isolate, undoLog)];
  const { env } = testProcess;
  return env === nativeEnv ? [createEnvFinder(env)] : [createEnvFinder(env), createEnvFinder(nativeEnv)];
}

export function getFinders(undoLog: UndoLog, target: object): PlaceFinder[] {
  if (undoLog.isolate && isImportMetaEnv(target)) {
    const reason = 'import.meta.env reads the environment of the whole process, so isolate() cannot keep it private.';
    throw new FakerError('NOT_PRIVATE', `${reason} Use scope(), in a test that runs alone.`);
  }
  return isEnvironment(target) ? getEnvironmentFinders(undoLog) : [new PropertyFinder(getOriginal(target))];
}
