// Gives tests access to a fake's call history.

import { map } from '../base/collections.js';
import { FakerError } from '../base/errors.js';
import type { CallRecord } from '../core/calls/call-log.js';
import type { Fake } from '../core/calls/fake.js';

/**
 * A test that reads the calls makes its own assertions, perhaps that there were none.
 * So `verify` leaves the fake alone.
 */
export function getCalls(fake: Fake): CallRecord[] {
  fake.usage.exemptFromVerify = true;
  return fake.log.records;
}

/** Throws under `record: false`, since an empty history would pass any assertion that there were no calls. */
export function getRecordedCalls(fake: Fake): CallRecord[] {
  if (fake.settings.record) return getCalls(fake);
  throw new FakerError('INVALID_ARGUMENT', `${fake.label()} does not record its calls. Set record: true to read them.`);
}

export function getArgs(fake: Fake): unknown[][] {
  return map(getRecordedCalls(fake), ({ args }) => args);
}
