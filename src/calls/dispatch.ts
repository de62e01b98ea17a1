// What happens in one call or read: ask each fake in turn, else call the original.

import { respond } from '../answers/builder.js';
import { resolvedValueOf } from '../answers/resolves.js';
import { PASS, Signal } from '../answers/signals.js';
import { callSite } from '../base/call-site.js';
import { reject, resolve } from '../base/intrinsics.js';
import { isPlainPromise } from '../hosts/index.js';
import type { DummyCall, FakeCall } from './call.js';
import { asRendered } from './components.js';
import { respondToNew } from './construct.js';
import { decline, type Thrown } from './decline.js';
import { invoke } from './dummy.js';
import type { Position } from './fake.js';
import { type CallRecord, recordThrown } from './record.js';
import { noteSelfCall, running, selfCaller, waitingCallsOf } from './self-calls.js';

/** The main path. It is a loop and no recursion, so that any number of fakes fits on the stack. */
function askFakes(call: DummyCall, first: Position | undefined): unknown {
  for (let position = first; position; position = call.beneath(position)) {
    const asked = begin(call, position);
    const answer = ask(asked);
    if (answer !== PASS) return deliver(asked, position.fake.rendersAnswer ? asRendered(answer, call.args) : answer);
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
  return noteSelfCall(position.fake, call, () => askAndRecord(call, call.beneath(position)));
}

/** The innermost call that has neither returned nor thrown. */
let underWay: DummyCall | undefined;

export function isUnderWay(record: CallRecord): boolean {
  for (let call = underWay; call; call = call.outer) {
    for (let asked = call.latest; asked; asked = asked.above) if (asked.record === record) return true;
  }
  return false;
}

/** Every fake that was asked gets the outcome in its record. */
function askAndRecord(call: DummyCall, first: Position | undefined): unknown {
  call.outer = underWay;
  underWay = call;
  try {
    const result = askFakes(call, first);
    for (let asked = call.latest; asked; asked = asked.above) if (asked.record) asked.record.result = result;
    return result;
  } catch (error) {
    for (let asked = call.latest; asked; asked = asked.above) delete asked.record?.result;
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
  const { args, thisArg, latest: above } = call;
  const { fake } = position;
  fake.reached = true;
  const record = fake.settings.record ? fake.log.add(args, thisArg) : undefined;
  const outer = running.call;
  call.latest = { call, position, record, above, outer, chosen: undefined, repeat: undefined, failures: undefined };
  return call.latest;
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
    answer = newTarget ? respondToNew(chosen, args, original, newTarget) : respond(chosen, thisArg, args);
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
  const resolved = mayBePromise && resolvedValueOf(answer);
  if (mayBePromise && !resolved && isPlainPromise(answer)) return deliverLater(asked, answer);
  asked.position.fake.answered = true;
  if (resolved) return resolve(resolved.value);
  if (typeof answer === 'object' && answer instanceof Signal) {
    if (answer.kind === 'throws') throw answer.error;
    if (answer.kind === 'rejects') return reject(recordFailure(asked, answer.error));
  }
  return answer;
}

/** Applies the rules for answers to the way that a promise settles. */
async function deliverLater(asked: FakeCall, pending: Promise<unknown>): Promise<unknown> {
  const { call, position } = asked;
  for (let next: Position | undefined = position; next && !call.site; next = call.beneath(next)) {
    if (next.fake.settings.strict) call.site = callSite();
  }
  let answer: unknown = PASS;
  let thrown: Thrown;
  const waiting = waitingCallsOf(position.fake).set(asked, true);
  try {
    answer = await pending;
  } catch (error) {
    thrown = { cause: error };
  }
  waiting.delete(asked);
  if (answer !== PASS) position.fake.answered = true;
  try {
    if (answer instanceof Signal && (answer.kind === 'throws' || answer.kind === 'rejects')) throw answer.error;
    if (answer !== PASS) return answer;
    decline(asked, thrown);
    // The fakes that were asked so far have this function's promise as their result, and keep it.
    call.latest = undefined;
    return await (asked.repeat ? asked.repeat() : askAndRecord(call, call.beneath(position)));
  } catch (error) {
    throw recordFailure(asked, error);
  }
}
