// What happens in one call or read: ask each fake in turn, else call the original.

import { callOrReturn } from '../../answers/builder.js';
import { getResolvedValue } from '../../answers/resolves.js';
import { misplacedRestError, PASS, Signal } from '../../answers/signals.js';
import { captureCallSite } from '../../base/call-site.js';
import { promiseReject, promiseResolve } from '../../base/primordials.js';
import { isPlainPromise } from '../../hosts/runtime/current-host.js';
import type { DummyCall, FakeCall } from './call.js';
import { type CallLog, type CallRecord, recordThrown, type Settlement, settlesAs } from './call-log.js';
import { invoke } from './dummy.js';
import type { Position } from './fake.js';
import { decline, type Thrown } from './fall-through.js';
import { askedAbove, beneath, takeOnce } from './once.js';
import { noteSelfCall, running, selfCaller, waitingCallsOf } from './self-calls.js';

/** The main path. It is a loop and no recursion, so that any number of fakes fits on the stack. */
function askFakes(call: DummyCall, first: Position | undefined): unknown {
  for (let position = first; position; position = beneath(call, position)) {
    if (position.fake.log.isShared) position = takeOnce(call, position);
    const asked = begin(call, position);
    const answer = ask(asked);
    if (answer !== PASS) return deliver(asked, position.fake.settings.conventions.present(answer, call.args));
    if (asked.repeat) return asked.repeat();
  }
  return invoke(call.original, call.thisArg, call.args, call.newTarget);
}

/** Gives `call` to the fake at `top`; or, if a fake is making the call itself, to what lies beneath that one. */
export function dispatch(call: DummyCall, top: Position): unknown {
  const own = running.call && selfCaller(call, top);
  return own ? dispatchBeneath(call, own) : askAndRecord(call, top);
}

export function dispatchBeneath(call: DummyCall, position: Position): unknown {
  position.fake.passed = true;
  call.unrecorded = position.fake.log;
  return noteSelfCall(position, call, () => askAndRecord(call, beneath(call, position)));
}

/** The innermost call that has neither returned nor thrown. */
let underWay: DummyCall | undefined;

export function isUnderWay(record: CallRecord): boolean {
  for (let call = underWay; call; call = call.outer) {
    for (let asked = call.latest; asked; asked = asked.above) if (asked.record === record) return true;
  }
  return false;
}

/** Every fake that is asked gets the outcome in its record. Those asked before an `await` keep their promise. */
function askAndRecord(call: DummyCall, first: Position | undefined): unknown {
  const earlier = call.latest;
  call.outer = underWay;
  underWay = call;
  try {
    const result = askFakes(call, first);
    for (let asked = call.latest; asked && asked !== earlier; asked = asked.above) {
      if (asked.record && !asked.sharesRecord) asked.record.result = result;
    }
    return result;
  } catch (error) {
    for (let asked = call.latest; asked && asked !== earlier; asked = asked.above) {
      if (!asked.sharesRecord) delete asked.record?.result;
    }
    throw recordFailure(call.latest, error);
  } finally {
    underWay = call.outer;
  }
}

function recordFailure(last: FakeCall | undefined, error: unknown): unknown {
  for (let asked = last; asked; asked = asked.above) recordThrown(asked.record, 'error', error);
  return error;
}

function begin(call: DummyCall, position: Position): FakeCall {
  const { fake } = position;
  const above = call.latest;
  fake.usage.reached = true;
  const shared = above && fake.log.isShared ? recordAbove(above, fake.log) : undefined;
  const isRecorded = fake.settings.record && fake.log !== call.unrecorded;
  const record =
    shared ??
    (isRecorded
      ? fake.log.add(call.args, call.thisArg, call.newTarget !== undefined, fake.settings.record === 'copy')
      : undefined);
  const sharesRecord = shared !== undefined;
  call.latest = {
    call,
    position,
    record,
    sharesRecord,
    above,
    outer: running.call,
    chosen: undefined,
    repeat: undefined,
    failures: undefined,
  };
  return call.latest;
}

/** A fake and its answers record a call once. */
function recordAbove(latest: FakeCall, log: CallLog): CallRecord | undefined {
  const asked = askedAbove(latest, log);
  if (asked?.record) asked.record.by = 'fake';
  return asked?.record;
}

/** Runs the fake. Returns `PASS` if it declined, in whichever way. */
function ask(asked: FakeCall): unknown {
  const { original, thisArg, args, newTarget } = asked.call;
  const { fake } = asked.position;
  let answer: unknown;
  running.call = asked;
  try {
    const chosen = fake.builder ? fake.choose(fake.builder, args) : fake.answer;
    asked.chosen = chosen;
    answer = newTarget
      ? fake.settings.conventions.construct(chosen, args, original, newTarget)
      : callOrReturn(chosen, thisArg, args);
  } catch (error) {
    return decline(asked, { cause: error });
  } finally {
    running.call = asked.outer;
  }
  return answer === PASS ? decline(asked, undefined) : answer;
}

function deliver(asked: FakeCall, answer: unknown): unknown {
  // What `new` makes is an instance, even if it is a promise.
  const mayBePromise = typeof answer === 'object' && answer !== null && !asked.call.newTarget;
  const resolved = mayBePromise && getResolvedValue(answer);
  if (mayBePromise && !resolved && isPlainPromise(answer)) {
    const outcome: Settlement = { type: 'incomplete', value: undefined };
    return settlesAs(deliverLater(asked, answer, outcome), outcome);
  }
  asked.position.fake.answered = true;
  if (resolved) return settlesAs(promiseResolve(resolved.value), { type: 'fulfilled', value: resolved.value });
  return typeof answer === 'object' && answer instanceof Signal ? obey(asked, answer) : answer;
}

function obey(asked: FakeCall, signal: Signal): unknown {
  const { kind, content } = signal;
  if (kind === 'throws') throw content;
  if (kind === 'rest') throw misplacedRestError();
  if (kind === 'rejects')
    return settlesAs(promiseReject(recordFailure(asked, content)), { type: 'rejected', value: content });
  return kind === 'returns' ? content : signal;
}

/** Applies the rules for answers to the way that a promise settles, and notes that in `outcome`. */
async function deliverLater(asked: FakeCall, pending: Promise<unknown>, outcome: Settlement): Promise<unknown> {
  const { call, position } = asked;
  for (let next: Position | undefined = position; next && !call.site; next = beneath(call, next)) {
    if (next.fake.settings.strict) call.site = captureCallSite();
  }
  let answer: unknown = PASS;
  let thrown: Thrown;
  const waiting = waitingCallsOf(position.fake);
  waiting.add(asked);
  try {
    answer = await pending;
  } catch (error) {
    thrown = { cause: error };
  }
  waiting.remove(asked, thrown);
  if (answer !== PASS) position.fake.answered = true;
  try {
    if (answer instanceof Signal && (answer.kind === 'throws' || answer.kind === 'rejects')) throw answer.content;
    if (answer === PASS) {
      decline(asked, thrown);
      answer = await (asked.repeat ? asked.repeat() : askAndRecord(call, beneath(call, position)));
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
