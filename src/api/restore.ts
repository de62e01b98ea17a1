import { append, filter } from '../base/collections.js';
import { isUnverified } from '../base/undo.js';
import { nextId } from '../core/layers/layer-list.js';
import { activeHandles, BaseHandle, restoreHandles } from '../core/lifetime/handle.js';
import { failOnlyTheTest } from '../hosts/runners/mocha.js';
import { readHook } from '../hosts/runners/test-hooks.js';
import { vitestRunner } from '../hosts/runners/vitest.js';
import { hasNode, nativeProcess, processes } from '../hosts/runtime/native.js';
import { cancelAtExit, emitWarning, runAtExit } from '../hosts/warnings.js';
import { BOOLEAN_OPTION, readOptions } from '../install/options.js';
import type { EachOptions, Handle, Hooks } from '../types.js';
import { clearAll } from './clear-all.js';

/**
 * Returns the handles of the fakes that have not been restored, oldest first.
 *
 * @example
 * assert.deepEqual(activeFakes().map((fake) => fake.label), []);
 */
export function activeFakes(): Handle[] {
  return activeHandles();
}

/**
 * Restores every fake, newest first. It takes no arguments, so you can pass it straight to a hook.
 *
 * @example
 * afterEach(restoreAll);
 */
export function restoreAll(): void;
export function restoreAll(this: unknown): void {
  restoreInHook(this, activeHandles());
}

function restoreInHook(context: unknown, handles: BaseHandle[]): void {
  try {
    restoreHandles(handles);
  } catch (error) {
    if (!isUnverified(error) || !failOnlyTheTest(context, error)) throw error;
  }
}

/**
 * Restores each test's fakes after that test, using the hooks of any runner. Fakes that were created before the test
 * began stay in place. With `clear`, each test also starts with empty call histories.
 *
 * @example
 * restoreEach({ beforeEach, afterEach }, { clear: true });
 */
export function restoreEach(hooks: Hooks, options?: EachOptions): void {
  const example = 'restoreEach({ beforeEach, afterEach })';
  const beforeEach = readHook('restoreEach()', example, hooks, 'beforeEach');
  const afterEach = readHook('restoreEach()', example, hooks, 'afterEach');
  const { clear } = readOptions<EachOptions>('restoreEach()', options, { clear: BOOLEAN_OPTION });
  // Holds the id at which each running test began.
  // There can be several, since subtests nest and concurrent tests overlap.
  const testStartIds: number[] = [];
  const stopWatching = warnIfHooksNeverRun();
  beforeEach(() => {
    stopWatching();
    if (clear) clearAll();
    append(testStartIds, nextId());
  });
  afterEach(function (this: unknown) {
    const startId = testStartIds[testStartIds.length - 1];
    if (startId === undefined) return;
    testStartIds.length--;
    // While another test is running, an open scope may belong to that test. The scope will restore its own fakes.
    const shouldRestore = (handle: BaseHandle): boolean =>
      BaseHandle.wasCreatedAfter(handle, startId) && (testStartIds.length === 0 || !BaseHandle.hasOpenScope(handle));
    restoreInHook(this, filter(activeHandles(), shouldRestore));
  });
}

/** Catches the hooks of a runner that `readHook` cannot recognize. Returns the function that cancels the check. */
function warnIfHooksNeverRun(): () => void {
  // Where these runners are running, a wrong hook has thrown by now. A test file of theirs may have no test to run.
  if (!hasNode || processes.length > 1 || vitestRunner.isRunning() || isRunByNodeTest()) return () => {};
  const startId = nextId();
  const check = (): void => {
    const leaked = filter(activeHandles(), (handle) => BaseHandle.wasCreatedAfter(handle, startId))[0];
    if (!leaked) return;
    const message = `The hooks that restoreEach() was given never ran, so ${leaked.label} was never restored. Pass it the hooks of the runner that runs the tests.`;
    emitWarning(message, 'FakerWarning', 'HOOKS_NEVER_RAN');
  };
  runAtExit(check);
  return () => cancelAtExit(check);
}

function isRunByNodeTest(): boolean {
  return !!nativeProcess.env.NODE_TEST_CONTEXT || nativeProcess.execArgv.includes('--test');
}
