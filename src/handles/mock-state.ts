// Builds `fn.mock`, from which the matchers of Jest and Vitest read the calls.

import { map } from '../base/collections.js';
import { accessorDescriptor, define } from '../base/descriptor.js';
import { FakerError } from '../base/errors.js';
import { hasOwn } from '../base/primordials.js';
import { isThenable } from '../base/values.js';
import { type CallLog, type CallRecord, constructions, settlements } from '../core/calls/call-log.js';
import { isInProgress } from '../core/calls/dispatch.js';

/** `getRecords` returns the records of `log`, or throws if recording is off. */
export function createMockState(log: CallLog, getRecords: () => CallRecord[], label: () => string): object {
  const mapCalls = (pick: (call: CallRecord) => unknown): unknown[] => map(getRecords(), pick);
  const mock = {
    get calls() {
      getRecords();
      return log.getArgLists();
    },
    set calls(lists: unknown[][]) {
      log.setArgLists(lists);
    },
    get lastCall() {
      return mock.calls[mock.calls.length - 1];
    },
    get contexts() {
      return mapCalls(getReceiver);
    },
    get instances() {
      return mapCalls(getReceiver);
    },
    get results() {
      return mapCalls(getResult);
    },
    get invocationCallOrder() {
      return log.getCallOrder();
    },
  };
  define(
    mock,
    'settledResults',
    accessorDescriptor(() => mapCalls((call) => getSettledResult(call, label)), undefined, false),
  );
  return mock;
}

function getReceiver(call: CallRecord): unknown {
  return constructions.has(call) ? call.result : call.thisArg;
}

/** An async call counts as returned, even if its promise was rejected later. */
function getResult(call: CallRecord): { type: string; value: unknown } {
  if (isInProgress(call)) return { type: 'incomplete', value: undefined };
  return hasOwn(call, 'result') ? { type: 'return', value: call.result } : { type: 'throw', value: call.error };
}

function getSettledResult(call: CallRecord, label: () => string): object {
  const { type, value } = getResult(call);
  if (type !== 'return') return { type: type === 'throw' ? 'rejected' : type, value };
  if (!isThenable(value)) return { type: 'fulfilled', value };
  const known = settlements.get(value);
  if (known) return known;
  const fix = 'Await calls[index].result and assert on that instead.';
  throw new FakerError(
    'INVALID_ARGUMENT',
    `${label()} does not know how this promise settled. It tracks only native promises that its fake returned. ${fix}`,
  );
}
