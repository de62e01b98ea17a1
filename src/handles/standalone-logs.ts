// Lists the call logs that belong to no active handle, so that `clearAll` can clear them. The references are weak.

import { append, filter, map, SafeWeakMap } from '../base/collections.js';
import { deref, SafeWeakRef } from '../base/primordials.js';
import type { CallLog } from '../core/calls/call-log.js';

let logs: WeakRef<CallLog>[] = [];
let limit = 1000;

/** The log of each `fakeFn`. */
export const fakeFnLogs: WeakMap<object, CallLog> = new SafeWeakMap();

export function trackLog(log: CallLog): CallLog {
  if (logs.length >= limit) limit = 1000 + 2 * listStandaloneLogs().length;
  append(logs, new SafeWeakRef(log));
  return log;
}

export function listStandaloneLogs(): CallLog[] {
  logs = filter(logs, deref);
  return map(logs, deref) as CallLog[];
}
