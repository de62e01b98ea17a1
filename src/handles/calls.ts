// What a test reads of a fake's calls.

import { map } from '../base/collections.js';
import { FakerError } from '../base/errors.js';
import type { CallRecord } from '../core/calls/call-log.js';
import type { Fake } from '../core/calls/fake.js';

/** A test that reads the calls judges them itself, also where it expects none. */
export function getCalls(fake: Fake): CallRecord[] {
  fake.usage.exemptFromVerify = true;
  return fake.log.records;
}

/** A fake that keeps no calls would pass any assertion that there were none. */
export function getRecordedCalls(fake: Fake): CallRecord[] {
  if (fake.settings.record) return getCalls(fake);
  throw new FakerError('INVALID_ARGUMENT', `${fake.label()} keeps no calls. Set record: true.`);
}

export function getArgs(fake: Fake): unknown[][] {
  return map(getRecordedCalls(fake), ({ args }) => args);
}
