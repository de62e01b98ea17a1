// What the matchers of Jest and Vitest take for a mock function.

import { forEach, map } from '../base/collections.js';
import { define, holding, serving } from '../base/descriptor.js';
import { FakerError } from '../base/errors.js';
import { get, hasOwn, ownKeys } from '../base/intrinsics.js';
import { quietly } from '../base/quiet.js';
import { isThenable } from '../base/values.js';
import { isUnderWay } from '../core/calls/dispatch.js';
import type { Fake } from '../core/calls/fake.js';
import { type CallRecord, constructions, settlements } from '../core/calls/record.js';

/** A test that reads the calls judges them itself, also where it expects none. */
export function callsOf(fake: Fake): CallRecord[] {
  fake.excused = true;
  return fake.log.records;
}

/** A fake that keeps no calls would pass any assertion that there were none. */
export function recordedCallsOf(fake: Fake): CallRecord[] {
  if (fake.settings.record) return callsOf(fake);
  throw new FakerError('INVALID_ARGUMENT', `${fake.label()} keeps no calls. Set record: true.`);
}

export function argsOf(fake: Fake): unknown[][] {
  return map(recordedCallsOf(fake), ({ args }) => args);
}

/** A promise that was rejected later has been returned all the same. */
function resultOf(call: CallRecord): { type: string; value: unknown } {
  if (isUnderWay(call)) return { type: 'incomplete', value: undefined };
  return hasOwn(call, 'result') ? { type: 'return', value: call.result } : { type: 'throw', value: call.error };
}

function settledResultOf(fake: Fake, call: CallRecord): object {
  const { type, value } = resultOf(call);
  if (type !== 'return') return { type: type === 'throw' ? 'rejected' : type, value };
  if (!isThenable(value)) return { type: 'fulfilled', value };
  const known = settlements.get(value);
  if (known) return known;
  const fix = 'Await the result of that entry of calls.';
  throw new FakerError('INVALID_ARGUMENT', `${fake.label()} follows only the plain promises that a fake gives. ${fix}`);
}

/** Makes `fn` a live view of the calls of `fake`. */
export function asMockFunction<Fn extends object>(fn: Fn, fake: Fake): Fn {
  const column = (cell: (call: CallRecord) => unknown): unknown[] => map(recordedCallsOf(fake), cell);
  const mock = {
    get calls() {
      return argsOf(fake);
    },
    get lastCall() {
      const calls = recordedCallsOf(fake);
      return calls[calls.length - 1]?.args;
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
      return fake.log.orders();
    },
  };
  define(
    mock,
    'settledResults',
    serving(() => column((call) => settledResultOf(fake, call)), undefined, false),
  );
  const fields = { _isMockFunction: true, getMockName: () => quietly(fake.label), mock };
  forEach(ownKeys(fields), (key) => define(fn, key, holding(get(fields, key), true, false)));
  return fn;
}

function receiverOf(call: CallRecord): unknown {
  return constructions.has(call) ? call.result : call.thisArg;
}

export function spyFor(fake: Fake): unknown {
  recordedCallsOf(fake);
  const refuse = (): never => {
    const fix = 'It cannot be called. For a recorded function to hand in, use fakeFn().';
    throw new FakerError('INVALID_ARGUMENT', `The spy of ${fake.label()} only shows calls to a matcher. ${fix}`);
  };
  return asMockFunction(refuse, fake);
}
