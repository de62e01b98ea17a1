import { forEach } from '../base/collections.js';
import { activeHandles } from '../core/lifetime/handle.js';
import { FakerHandle } from '../handles/faker-handle.js';
import { GroupHandle } from '../handles/group-handle.js';
import { listStandaloneLogs } from '../handles/standalone-logs.js';

/**
 * Forgets the calls of every `fakeFn`, and of every fake that is in place. Their answers stay.
 *
 * @example
 * const send = fakeFn();
 * send('hello');
 * clearAll();
 * assert.deepEqual(send.args, []);
 */
export function clearAll(): void {
  forEach(listStandaloneLogs(), (log) => log.clear());
  forEach(activeHandles(), (handle) => {
    if (handle instanceof FakerHandle) handle.clear();
    else if (handle instanceof GroupHandle) GroupHandle.clear(handle);
  });
}
