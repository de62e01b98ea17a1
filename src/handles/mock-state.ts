// The `mock` of a mock function, from which the matchers of Jest and Vitest read its calls.

import { map } from '../base/collections.js';
import { accessorDescriptor, define } from '../base/descriptor.js';
import { FakerError } from '../base/errors.js';
import { hasOwn } from '../base/primordials.js';
import { isThenable } from '../base/values.js';
import { type CallLog, type CallRecord, constructions, settlements } from '../core/calls/call-log.js';
import { isInProgress } from '../core/calls/dispatch.js';

/** `recordsOf` gives the records of `log`, or throws if they must not be read. */
export function mockStateOf(log: CallLog, recordsOf: () => CallRecord[], label: () => string): object {
  const column = (cell: (call: CallRecord) => unknown): unknown[] => map(recordsOf(), cell);
  const mock = {
    get calls() {
      recordsOf();
      return log.getArgLists();
    },
    set calls(lists: unknown[][]) {
      log.setArgLists(lists);
    },
    get lastCall() {
      return mock.calls[mock.calls.length - 1];
    },
    get contexts() {
      return column(receiverOf);
    },
    get instances() {
      return column(receiverOf);
    },
    get results() {
      return column(resultOf);
    },
    get invocationCallOrder() {
      return log.getCallOrder();
    },
  };
  define(
    mock,
    'settledResults',
    accessorDescriptor(() => column((call) => settledResultOf(call, label)), undefined, false),
  );
  return mock;
}

function receiverOf(call: CallRecord): unknown {
  return constructions.has(call) ? call.result : call.thisArg;
}

/** A promise that was rejected later has been returned all the same. */
function resultOf(call: CallRecord): { type: string; value: unknown } {
  if (isInProgress(call)) return { type: 'incomplete', value: undefined };
  return hasOwn(call, 'result') ? { type: 'return', value: call.result } : { type: 'throw', value: call.error };
}

function settledResultOf(call: CallRecord, label: () => string): object {
  const { type, value } = resultOf(call);
  if (type !== 'return') return { type: type === 'throw' ? 'rejected' : type, value };
  if (!isThenable(value)) return { type: 'fulfilled', value };
  const known = settlements.get(value);
  if (known) return known;
  const fix = 'Await the result of that entry of calls.';
  throw new FakerError('INVALID_ARGUMENT', `${label()} follows only the plain promises that a fake gives. ${fix}`);
}
