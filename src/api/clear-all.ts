import { forEach } from '../base/collections.js';
import { activeHandles } from '../core/lifetime/handle.js';
import { FakerHandle } from '../handles/faker-handle.js';
import { GroupHandle } from '../handles/group-handle.js';
import { listStandaloneLogs } from '../handles/standalone-logs.js';

/**
 * Clears the call history of every `fakeFn` and every active fake. Their return values do not change.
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
