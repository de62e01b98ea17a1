// What happens in one call or read: ask each fake in turn, else call the original.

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

/** The main path. It is a loop and no recursion, so that any number of fakes fits on the stack. */
function callFakes(call: DummyCall, first: Position | undefined): unknown {
  for (let position = first; position; position = getNextPosition(call, position)) {
    if (position.fake.log.isShared) position = takeOneTimeAnswer(call, position);
    const asked = beginFakeCall(call, position);
    const answer = runFake(asked);
    if (answer !== PASS)
      return deliverAnswer(asked, position.fake.settings.frameworkHooks.transformAnswer(answer, call.args));
    if (asked.replayOutcome) return asked.replayOutcome();
  }
  return invoke(call.original, call.thisArg, call.args, call.newTarget);
}

/** Gives `call` to the fake at `top`; or, if a fake is making the call itself, to what lies beneath that one. */
export function dispatch(call: DummyCall, top: Position): unknown {
  const callerPosition = running.call && findCallingFake(call, top);
  return callerPosition ? dispatchToOlder(call, callerPosition) : callAndRecord(call, top);
}

export function dispatchToOlder(call: DummyCall, position: Position): unknown {
  position.fake.hasFallenThrough = true;
  call.skippedLog = position.fake.log;
  return runSelfCall(position, call, () => callAndRecord(call, getNextPosition(call, position)));
}

/** The innermost call that has neither returned nor thrown. */
let activeCall: DummyCall | undefined;

export function isInProgress(record: CallRecord): boolean {
  for (let call = activeCall; call; call = call.outer) {
    for (let asked = call.latestFakeCall; asked; asked = asked.previous) if (asked.record === record) return true;
  }
  return false;
}

/** Every fake that is asked gets the outcome in its record. Those asked before an `await` keep their promise. */
function callAndRecord(call: DummyCall, first: Position | undefined): unknown {
  const earlier = call.latestFakeCall;
  call.outer = activeCall;
  activeCall = call;
  try {
    const result = callFakes(call, first);
    for (let asked = call.latestFakeCall; asked && asked !== earlier; asked = asked.previous) {
      if (asked.record && !asked.sharesRecord) asked.record.result = result;
    }
    return result;
  } catch (error) {
    for (let asked = call.latestFakeCall; asked && asked !== earlier; asked = asked.previous) {
      if (!asked.sharesRecord) delete asked.record?.result;
    }
    throw recordFailure(call.latestFakeCall, error);
  } finally {
    activeCall = call.outer;
  }
}

function recordFailure(last: FakeCall | undefined, error: unknown): unknown {
  for (let asked = last; asked; asked = asked.previous) recordThrown(asked.record, 'error', error);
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
    replayOutcome: undefined,
    errorsFromOriginal: undefined,
  };
  return call.latestFakeCall;
}

/** A fake and its answers record a call once. */
function findSharedRecord(latest: FakeCall, log: CallLog): CallRecord | undefined {
  const asked = findEarlierFakeCall(latest, log);
  if (asked?.record) asked.record.by = 'fake';
  return asked?.record;
}

/** Runs the fake. Returns `PASS` if it declined, in whichever way. */
function runFake(asked: FakeCall): unknown {
  const { original, thisArg, args, newTarget } = asked.call;
  const { fake } = asked.position;
  let answer: unknown;
  running.call = asked;
  try {
    const chosen = fake.builder ? fake.chooseAnswer(fake.builder, args) : fake.answer;
    asked.chosenAnswer = chosen;
    answer = newTarget
      ? fake.settings.frameworkHooks.construct(chosen, args, original, newTarget)
      : callOrReturn(chosen, thisArg, args);
  } catch (error) {
    return fallThrough(asked, { cause: error });
  } finally {
    running.call = asked.outer;
  }
  return answer === PASS ? fallThrough(asked, undefined) : answer;
}

function deliverAnswer(asked: FakeCall, answer: unknown): unknown {
  // What `new` makes is an instance, even if it is a promise.
  const mayBePromise = typeof answer === 'object' && answer !== null && !asked.call.newTarget;
  const resolved = mayBePromise && getResolvedValue(answer);
  if (mayBePromise && !resolved && isPlainPromise(answer)) {
    const outcome: Settlement = { type: 'incomplete', value: undefined };
    return recordSettlement(deliverAsyncAnswer(asked, answer, outcome), outcome);
  }
  asked.position.fake.hasHandledCall = true;
  if (resolved) return recordSettlement(promiseResolve(resolved.value), { type: 'fulfilled', value: resolved.value });
  return typeof answer === 'object' && answer instanceof Signal ? applySignal(asked, answer) : answer;
}

function applySignal(asked: FakeCall, signal: Signal): unknown {
  const { kind, content } = signal;
  if (kind === 'throws') throw content;
  if (kind === 'rest') throw misplacedRestError();
  if (kind === 'rejects')
    return recordSettlement(promiseReject(recordFailure(asked, content)), { type: 'rejected', value: content });
  return kind === 'returns' ? content : signal;
}

/** Applies the rules for answers to the way that a promise settles, and notes that in `outcome`. */
async function deliverAsyncAnswer(asked: FakeCall, pending: Promise<unknown>, outcome: Settlement): Promise<unknown> {
  const { call, position } = asked;
  for (let next: Position | undefined = position; next && !call.site; next = getNextPosition(call, next)) {
    if (next.fake.settings.strict) call.site = captureCallSite();
  }
  let answer: unknown = PASS;
  let thrown: Thrown;
  const waiting = getPendingCalls(position.fake);
  waiting.add(asked);
  try {
    answer = await pending;
  } catch (error) {
    thrown = { cause: error };
  }
  waiting.remove(asked, thrown);
  if (answer !== PASS) position.fake.hasHandledCall = true;
  try {
    if (answer instanceof Signal && (answer.kind === 'throws' || answer.kind === 'rejects')) throw answer.content;
    if (answer === PASS) {
      fallThrough(asked, thrown);
      answer = await (asked.replayOutcome
        ? asked.replayOutcome()
        : callAndRecord(call, getNextPosition(call, position)));
    }
    outcome.type = 'fulfilled';
    outcome.value = answer;
    return answer;
  } catch (error) {
    outcome.type = 'rejected';
    outcome.value = error;
    throw recordFailure(asked, error);
  }
}
