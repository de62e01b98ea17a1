import { append, filter } from '../base/collections.js';
import { badArgument } from '../base/errors.js';
import { isUnverified } from '../base/undo.js';
import { isFunction } from '../base/values.js';
import { nextId } from '../core/layers/layer-list.js';
import { activeHandles, BaseHandle, restoreTogether } from '../core/lifetime/handle.js';
import { failOnlyTheTest } from '../hosts/runners/mocha.js';
import { clearAll } from './clear-all.js';
import { flag, readOptions } from './options.js';
import type { EachOptions, Handle, Hooks } from './types.js';

/**
 * The handles of the fakes that are still in place, oldest first.
 *
 * @example
 * assert.deepEqual(activeFakes().map((fake) => fake.label), []);
 */
export function activeFakes(): Handle[] {
  return activeHandles();
}

/**
 * Ends every fake now, newest first. It takes no arguments, so it can be passed to any hook.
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
    restoreTogether(handles);
  } catch (error) {
    if (!isUnverified(error) || !failOnlyTheTest(context, error)) throw error;
  }
}

/**
 * Ends the fakes of each test after it, through the hooks of any runner. Fakes that were made
 * before the test began, for the whole suite, stay. With `clear`, each test also starts with no recorded calls.
 *
 * @example
 * restoreEach({ beforeEach, afterEach }, { clear: true });
 */
export function restoreEach(hooks: Hooks, options?: EachOptions): void {
  const { beforeEach, afterEach } = hooks ?? {};
  if (!isFunction(beforeEach) || !isFunction(afterEach)) {
    const wanted = "the runner's two hooks, as in restoreEach({ beforeEach, afterEach })";
    throw badArgument('restoreEach()', wanted, isFunction(beforeEach) ? afterEach : beforeEach);
  }
  const { clear } = readOptions<EachOptions>('restoreEach()', options, { clear: flag });
  // One mark for each test that is running: subtests nest, and concurrent tests overlap.
  const marks: number[] = [];
  hooks.beforeEach(() => {
    if (clear) clearAll();
    append(marks, nextId());
  });
  hooks.afterEach(function (this: unknown) {
    const mark = marks[marks.length - 1];
    if (mark === undefined) return;
    marks.length--;
    // While another test runs, an open scope may be that test's. It ends its fakes by itself.
    const isDue = (handle: BaseHandle): boolean =>
      BaseHandle.madeAfter(handle, mark) && (marks.length === 0 || !BaseHandle.hasOpenScope(handle));
    restoreInHook(this, filter(activeHandles(), isDue));
  });
}
