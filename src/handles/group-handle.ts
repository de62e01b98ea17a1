import { append, forEach, SafeMap } from '../base/collections.js';
import { dataDescriptor, define } from '../base/descriptor.js';
import type { Installed } from '../core/layers/add-fake.js';
import { UndoLog } from '../core/layers/undo-log.js';
import { BaseHandle } from '../core/lifetime/handle.js';
import { FakerHandle } from './faker-handle.js';

/** The handle that `fakeAll` returns. It restores all of its fakes together. */
export class GroupHandle extends BaseHandle {
  readonly fakes: Record<PropertyKey, FakerHandle> = {};

  readonly #all: Installed[];

  constructor(label: () => string, installedByKey: Map<PropertyKey, Installed>, all: Installed[]) {
    const undoLog = new UndoLog(undefined);
    super(label, undoLog);
    this.#all = all;
    const handles = new SafeMap<Installed, FakerHandle>();
    forEach(all, (installed) => {
      const handle = new FakerHandle(installed);
      handles.set(installed, handle);
      append(undoLog.steps, handle.restore);
    });
    installedByKey.forEach((installed, key) => void define(this.fakes, key, dataDescriptor(handles.get(installed))));
  }

  static clear(handle: GroupHandle): void {
    forEach(handle.#all, ({ fake }) => fake.log.clear());
  }
}
