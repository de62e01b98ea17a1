import { define, holding } from '../base/descriptor.js';

/** An entry of `handle.calls`. */
export interface CallRecord {
  args: unknown[];
  thisArg: unknown;
  by: 'fake' | 'original';
  result?: unknown;
  error?: unknown;
  declined?: unknown;
}

/** Defines the field, since an assignment would meet whatever a test has put on `Object.prototype`. */
export function recordThrown(record: CallRecord | undefined, field: 'error' | 'declined', error: unknown): void {
  if (record) define(record, field, holding(error));
}
