// A handle restores everything that one call of the public API has installed.

import { withFakesBypassed } from '../../base/bypass.js';
import { keysOfMap, SafeMap } from '../../base/collections.js';
import { DISPOSE } from '../../base/dispose.js';
import { runAllInReverse } from '../../base/undo.js';
import { afterTestFile } from '../../hosts/runners/file-end.js';
import { INSPECT } from '../../hosts/runtime/current-host.js';
import type { Isolate } from '../layers/isolate.js';
import { nextId } from '../layers/layer-list.js';
import { UndoLog } from '../layers/undo-log.js';
import { getOpenScope, type Scope } from './scope.js';

const active = new SafeMap<BaseHandle, true>();

let isWatchingFile = false;

/** The next test file has a new instance of the library, which could not restore this file's fakes on builtins. */
function restoreAfterTestFile(): void {
  isWatchingFile = true;
  afterTestFile(() => {
    try {
      restoreHandles(activeHandles());
    } catch {
      // The file's results are final, so no test is left that an `UNVERIFIED` could fail.
    }
  });
}

/** Returns the handles that have not been restored, oldest first. */
export function activeHandles(): BaseHandle[] {
  return keysOfMap(active);
}

/** Inside an isolate, the layers of this log are private to it. */
export function beginUndoLog(): UndoLog {
  return new UndoLog(getOpenScope()?.isolate);
}

export class BaseHandle {
  readonly #id = nextId();
  readonly #label: () => string;
  #scope: Scope | undefined = undefined;
  #undoLog: UndoLog | undefined;

  constructor(label: () => string, undoLog: UndoLog) {
    this.#label = label;
    this.#undoLog = undoLog;
  }

  /** Lists `handle` as active, and adds it to the open scope. Do not register a handle that another handle restores. */
  static registerHandle<Registered extends BaseHandle>(handle: Registered): Registered {
    handle.#scope = getOpenScope();
    handle.#scope?.fakes.set(handle, true);
    active.set(handle, true);
    if (!isWatchingFile) restoreAfterTestFile();
    return handle;
  }

  static wasCreatedAfter(handle: BaseHandle, id: number): boolean {
    return handle.#id > id;
  }

  static hasOpenScope(handle: BaseHandle): boolean {
    return !!handle.#scope?.open;
  }

  static getIsolate(handle: BaseHandle): Isolate | undefined {
    return handle.#undoLog?.isolate;
  }

  get active(): boolean {
    return this.#undoLog !== undefined;
  }

  get label(): string {
    return withFakesBypassed(this.#label);
  }

  /** Bound, so that it can be passed to a hook. */
  readonly restore = (): void => {
    const undoLog = this.#undoLog;
    if (!undoLog) return;
    active.delete(this);
    this.#scope?.fakes.delete(this);
    this.#undoLog = this.#scope = undefined;
    undoLog.undoAll();
  };

  [INSPECT](): object {
    return { ...this, label: this.label, active: this.active };
  }

  [DISPOSE](): void {
    this.restore();
  }
}

export const { registerHandle } = BaseHandle;

export function restoreHandles(handles: BaseHandle[]): void {
  runAllInReverse(handles, (handle) => handle.restore());
}
