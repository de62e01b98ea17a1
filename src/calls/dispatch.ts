// Carries one call or read down the asks of a member, until a fake answers or the original is reached.

import { respond } from '../answers/builder.js';
import { PASS, Signal } from '../answers/signals.js';
import { callSite, startAt } from '../base/call-site.js';
import { define, holding } from '../base/descriptor.js';
import { append, filter, is, reject, SafeMap, some } from '../base/intrinsics.js';
import { isFunction, isPlainPromise } from '../base/values.js';
import type { Ask } from '../layers/layers.js';
import { respondToNew } from './construct.js';
import { isComplaint, mustReachCaller, strictError } from './decline.js';
import { invoke } from './dummy.js';
import type { CallRecord } from './fake.js';
import { type Attempt, type Call, current, noteBeneath } from './self-calls.js';
import { noteSwallowed } from './warning.js';

type Thrown = { cause: unknown } | undefined;

export function dispatch(call: Call, top: Ask): unknown {
  const own = current.attempt && callingAsk(call, top);
  return own ? dispatchBeneath(call, own) : descend(call, top);
}

/** The ask whose fake is making this call itself, which therefore goes beneath it. */
function callingAsk(call: Call, top: Ask): Ask | undefined {
  for (let attempt = current.attempt; attempt; attempt = attempt.outer) {
    const own = filter(attempt.ask.fake.asks, (ask) => ask.layers === call.layers)[0];
    if (!own || own.id > top.id || own.id < call.floor.id) continue;
    // If the fake was handed a callback, the call may come from that, and must meet the fake again.
    if (!some(attempt.call.args, isFunction)) return own;
  }
  return undefined;
}

export function dispatchBeneath(call: Call, ask: Ask): unknown {
  return noteBeneath(ask.fake, call, () => descend(call, beneath(call, ask)));
}

function beneath(call: Call, ask: Ask): Ask | undefined {
  return call.layers.askBeneath(ask, call.floor, call.view);
}

/** A loop and no recursion, so that any number of layers fits on the stack. */
function descend(call: Call, top: Ask | undefined): unknown {
  let attempt: Attempt | undefined;
  try {
    for (let ask = top; ask; ask = beneath(call, ask)) {
      if ((ask.kind ?? call.kind) !== call.kind || (ask.receiver && ask.receiver !== call.thisArg)) continue;
      attempt = begin(call, ask, attempt);
      const answer = consult(attempt);
      if (answer !== PASS) return succeed(attempt, deliver(attempt, answer));
      if (attempt.repeat) return succeed(attempt, attempt.repeat());
    }
    return succeed(attempt, invoke(call.original, call.thisArg, call.args, call.newTarget));
  } catch (error) {
    for (let link = attempt; link; link = link.above) if (link.record) delete link.record.result;
    throw fail(attempt, error);
  }
}

function begin(call: Call, ask: Ask, above: Attempt | undefined): Attempt {
  const { args, thisArg } = call;
  ask.fake.reached = true;
  const record = ask.fake.settings.record
    ? append<CallRecord>(ask.fake.calls, { args, thisArg, by: 'fake', result: undefined })
    : undefined;
  return { call, ask, record, above, outer: current.attempt, asked: undefined, repeat: undefined, failures: undefined };
}

/** Runs the fake. Returns `PASS` if it declined, in whichever way. */
function consult(attempt: Attempt): unknown {
  const { original, thisArg, args, newTarget } = attempt.call;
  const { answer: given, builder } = attempt.ask.fake;
  let answer: unknown;
  current.attempt = attempt;
  try {
    const fake = builder ? builder.choose(args) : given;
    attempt.asked = fake;
    answer = newTarget ? respondToNew(fake, args, original, newTarget) : respond(fake, thisArg, args);
  } catch (error) {
    return decline(attempt, { cause: error });
  } finally {
    current.attempt = attempt.outer;
  }
  return answer === PASS ? decline(attempt, undefined) : answer;
}

/** Throws if the fake may not decline in this way. */
function decline(attempt: Attempt, thrown: Thrown): typeof PASS {
  const { ask, call, record } = attempt;
  const { fake } = ask;
  if (thrown) swallow(attempt, thrown.cause);
  if (fake.settings.strict) {
    const error = strictError(fake, call.kind === 'call' ? call.args : undefined, thrown);
    if (fake.settings.verify) fake.complaint ??= error;
    throw call.site ? startAt(error, call.site) : error;
  }
  if (thrown) noteSwallowed(fake, attempt.asked, call.args, thrown.cause);
  if (record) record.by = 'original';
  return PASS;
}

function swallow({ ask: { fake }, call, record, failures }: Attempt, error: unknown): void {
  if (some(failures ?? [], (failure) => is(failure, error))) throw error;
  if (fake.settings.verify && isComplaint(error)) fake.complaint ??= error;
  if (mustReachCaller(error, fake, call)) throw error;
  if (record) define(record, 'declined', holding(error));
}

function deliver(attempt: Attempt, answer: unknown): unknown {
  // What `new` makes is an instance, even if it is a promise.
  if (!attempt.call.newTarget && isPlainPromise(answer)) return settle(attempt, answer);
  attempt.ask.fake.answered = true;
  if (answer instanceof Signal) {
    if (answer.kind === 'throws') throw answer.error;
    if (answer.kind === 'rejects') return reject(fail(attempt, answer.error));
  }
  return answer;
}

/** Applies the rules for answers to the way that a promise settles. */
async function settle(attempt: Attempt, pending: Promise<unknown>): Promise<unknown> {
  const { call, ask } = attempt;
  let answer: unknown = PASS;
  let thrown: Thrown;
  for (let next: Ask | undefined = ask; next && !call.site; next = beneath(call, next)) {
    if (next.fake.settings.strict) call.site = callSite();
  }
  ask.fake.waiting ??= new SafeMap();
  ask.fake.waiting.set(attempt, true);
  try {
    answer = await pending;
  } catch (error) {
    thrown = { cause: error };
  }
  ask.fake.waiting.delete(attempt);
  if (answer !== PASS) ask.fake.answered = true;
  try {
    if (answer instanceof Signal && (answer.kind === 'throws' || answer.kind === 'rejects')) throw answer.error;
    if (answer !== PASS) return answer;
    decline(attempt, thrown);
    return await (attempt.repeat ? attempt.repeat() : descend(call, beneath(call, ask)));
  } catch (error) {
    throw fail(attempt, error);
  }
}

function succeed(last: Attempt | undefined, result: unknown): unknown {
  for (let link = last; link; link = link.above) if (link.record) link.record.result = result;
  return result;
}

function fail(last: Attempt | undefined, error: unknown): unknown {
  for (let link = last; link; link = link.above) if (link.record) define(link.record, 'error', holding(error));
  return error;
}
