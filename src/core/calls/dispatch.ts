// Handles one call or read: tries each fake from newest to oldest, and then calls the original.

import { callOrReturn } from '../../answers/builder.js';
import { getResolvedValue } from '../../answers/resolves.js';
import { misplacedRestError, PASS, Signal } from '../../answers/signals.js';
import { captureCallSite } from '../../base/call-site.js';
import { promiseReject, promiseResolve } from '../../base/primordials.js';
import { isPlainPromise } from '../../hosts/runtime/current-host.js';
import type { DummyCall, FakeCall } from './call.js';
import { type CallLog, type CallRecord, recordSettlement, recordThrown, type Settlement } from './call-log.js';
import { invoke } from './dummy.js';
import type { Position } from './fake.js';
import { fallThrough, type Thrown } from './fall-through.js';
import { findEarlierFakeCall, getNextPosition, takeOneTimeAnswer } from './once.js';
import { findCallingFake, getPendingCalls, running, runSelfCall } from './self-calls.js';

/** The main path. It is a loop, so any number of stacked fakes fits on the call stack. */
function callFakes(call: DummyCall, first: Position | undefined): unknown {
  for (let position = first; position; position = getNextPosition(call, position)) {
    if (position.fake.log.isShared) position = takeOneTimeAnswer(call, position);
    const fakeCall = beginFakeCall(call, position);
    const answer = runFake(fakeCall);
    if (answer !== PASS)
      return deliverAnswer(fakeCall, position.fake.settings.frameworkHooks.transformAnswer(answer, call.args));
    if (fakeCall.replayOutcome) return fakeCall.replayOutcome();
  }
  return invoke(call.original, call.thisArg, call.args, call.newTarget);
}

/** Passes `call` to the fake at `top`. If a fake is making this call itself, only older fakes get it. */
export function dispatch(call: DummyCall, top: Position): unknown {
  const callerPosition = running.call && findCallingFake(call, top);
  return callerPosition ? dispatchToOlder(call, callerPosition) : callAndRecord(call, top);
}

export function dispatchToOlder(call: DummyCall, position: Position): unknown {
  position.fake.hasFallenThrough = true;
  call.skippedLog = position.fake.log;
  return runSelfCall(position, call, () => callAndRecord(call, getNextPosition(call, position)));
}

/** The innermost call that has not returned or thrown yet. */
let activeCall: DummyCall | undefined;

/** Returns the innermost attempt by a fake among the calls that are in progress. */
export function getLatestFakeCall(): FakeCall | undefined {
  let call = activeCall;
  while (call && !call.latestFakeCall) call = call.outer;
  return call?.latestFakeCall;
}

export function isInProgress(record: CallRecord): boolean {
  for (let call = activeCall; call; call = call.outer) {
    for (let fakeCall = call.latestFakeCall; fakeCall; fakeCall = fakeCall.previous)
      if (fakeCall.record === record) return true;
  }
  return false;
}

/**
 * Writes the outcome into the record of each fake that was tried. A fake that was tried before an `await` keeps its
 * promise as the result.
 */
function callAndRecord(call: DummyCall, first: Position | undefined): unknown {
  const earlier = call.latestFakeCall;
  call.outer = activeCall;
  activeCall = call;
  try {
    const result = callFakes(call, first);
    for (let fakeCall = call.latestFakeCall; fakeCall && fakeCall !== earlier; fakeCall = fakeCall.previous) {
      if (fakeCall.record && !fakeCall.sharesRecord) fakeCall.record.result = result;
    }
    return result;
  } catch (error) {
    for (let fakeCall = call.latestFakeCall; fakeCall && fakeCall !== earlier; fakeCall = fakeCall.previous) {
      if (!fakeCall.sharesRecord) delete fakeCall.record?.result;
    }
    throw recordFailure(call.latestFakeCall, error);
  } finally {
    activeCall = call.outer;
  }
}

function recordFailure(last: FakeCall | undefined, error: unknown): unknown {
  for (let fakeCall = last; fakeCall; fakeCall = fakeCall.previous) recordThrown(fakeCall.record, 'error', error);
  return error;
}

function beginFakeCall(call: DummyCall, position: Position): FakeCall {
  const { fake } = position;
  const previous = call.latestFakeCall;
  fake.usage.wasCalled = true;
  const shared = previous && fake.log.isShared ? findSharedRecord(previous, fake.log) : undefined;
  const isRecorded = fake.settings.record && fake.log !== call.skippedLog;
  const record =
    shared ??
    (isRecorded
      ? fake.log.add(call.args, call.thisArg, call.newTarget !== undefined, fake.settings.record === 'copy')
      : undefined);
  const sharesRecord = shared !== undefined;
  call.latestFakeCall = {
    call,
    position,
    record,
    sharesRecord,
    previous,
    outer: running.call,
    chosenAnswer: undefined,
    fellThrough: undefined,
    replayOutcome: undefined,
    errorsFromOriginal: undefined,
  };
  return call.latestFakeCall;
}

/** A fake shares its log with the fakes from `answer` and `once`, and the log records each call only once. */
function findSharedRecord(latest: FakeCall, log: CallLog): CallRecord | undefined {
  const fakeCall = findEarlierFakeCall(latest, log);
  if (fakeCall?.record) fakeCall.record.by = 'fake';
  return fakeCall?.record;
}

/** Runs the fake. Returns `PASS` if the call falls through, whether the fake returned `PASS` or threw. */
function runFake(fakeCall: FakeCall): unknown {
  const { original, thisArg, args, newTarget } = fakeCall.call;
  const { fake } = fakeCall.position;
  let answer: unknown;
  running.call = fakeCall;
  try {
    const chosen = fake.builder ? fake.chooseAnswer(fake.builder, args) : fake.answer;
    fakeCall.chosenAnswer = chosen;
    answer = newTarget
      ? fake.settings.frameworkHooks.construct(chosen, args, original, newTarget)
      : callOrReturn(chosen, thisArg, args);
  } catch (error) {
    return fallThrough(fakeCall, { cause: error });
  } finally {
    running.call = fakeCall.outer;
  }
  return answer === PASS ? fallThrough(fakeCall, undefined) : answer;
}

function deliverAnswer(fakeCall: FakeCall, answer: unknown): unknown {
  // The result of `new` is an instance, even if it happens to be a promise.
  const mayBePromise = typeof answer === 'object' && answer !== null && !fakeCall.call.newTarget;
  const resolved = mayBePromise && getResolvedValue(answer);
  if (mayBePromise && !resolved && isPlainPromise(answer)) {
    const outcome: Settlement = { type: 'incomplete', value: undefined };
    return recordSettlement(deliverAsyncAnswer(fakeCall, answer, outcome), outcome);
  }
  fakeCall.position.fake.hasHandledCall = true;
  if (resolved) return recordSettlement(promiseResolve(resolved.value), { type: 'fulfilled', value: resolved.value });
  return typeof answer === 'object' && answer instanceof Signal ? applySignal(fakeCall, answer) : answer;
}

function applySignal(fakeCall: FakeCall, signal: Signal): unknown {
  const { kind, content } = signal;
  if (kind === 'throws') throw content;
  if (kind === 'rest') throw misplacedRestError();
  if (kind === 'rejects')
    return recordSettlement(promiseReject(recordFailure(fakeCall, content)), { type: 'rejected', value: content });
  return kind === 'returns' ? content : signal;
}

/** Waits for an async fake, treats its result like that of a synchronous fake, and stores the result in `outcome`. */
async function deliverAsyncAnswer(
  fakeCall: FakeCall,
  pending: Promise<unknown>,
  outcome: Settlement,
): Promise<unknown> {
  const { call, position } = fakeCall;
  for (let next: Position | undefined = position; next && !call.site; next = getNextPosition(call, next)) {
    if (next.fake.settings.strict) call.site = captureCallSite();
  }
  let answer: unknown = PASS;
  let thrown: Thrown;
  const pendingCalls = getPendingCalls(position.fake);
  pendingCalls.add(fakeCall);
  try {
    answer = await pending;
  } catch (error) {
    thrown = { cause: error };
  }
  pendingCalls.remove(fakeCall, thrown);
  if (answer !== PASS) position.fake.hasHandledCall = true;
  try {
    if (answer instanceof Signal && (answer.kind === 'throws' || answer.kind === 'rejects')) throw answer.content;
    if (answer === PASS) {
      fallThrough(fakeCall, thrown);
      answer = await (fakeCall.replayOutcome
        ? fakeCall.replayOutcome()
        : callAndRecord(call, getNextPosition(call, position)));
    }
    outcome.type = 'fulfilled';
    outcome.value = answer;
    return answer;
  } catch (error) {
    outcome.type = 'rejected';
    outcome.value = error;
    throw recordFailure(fakeCall, error);
  }
}
