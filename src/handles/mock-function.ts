// What Jest and Vitest take for a mock function. Its methods are their words for `answer`, `once` and `clear`.

import { resolvedValueOf, resolves } from '../answers/resolves.js';
import { PASS, rejects, Signal } from '../answers/signals.js';
import { forEach } from '../base/collections.js';
import { define, holding } from '../base/descriptor.js';
import { badArgument, FakerError } from '../base/errors.js';
import { type AnyFunction, ownKeys, reject, toText } from '../base/intrinsics.js';
import { quietly } from '../base/quiet.js';
import { isFunction, isThenable } from '../base/values.js';
import type { Fake, Settings } from '../core/calls/fake.js';
import { followSettlement } from '../core/calls/record.js';
import { mockerOfVitest } from '../hosts/runners/vitest.js';
import { isPromise } from '../hosts/runtime/current.js';
import { recordedCallsOf } from './calls.js';
import { mockStateOf } from './mock-state.js';

/** The steps of a handle that those methods come down to. */
export interface Controls {
  readonly fake: Fake;
  answer(answer: unknown, changes: Partial<Settings>, implementation: AnyFunction | undefined): void;
  once(answer: unknown, changes?: Partial<Settings>): void;
  implementation(): AnyFunction | undefined;
  endAnswers(): void;
  restore(): void;
}

/** As in the runners, what an implementation throws reaches the caller, and it meets the calls that it causes. */
const AS_IN_RUNNERS: Partial<Settings> = { propagate: true, meetsOwnCalls: true };

/** By the middle of a method's name: the answer that its argument stands for. */
const ANSWERS: Record<string, (given: unknown, fake: Fake) => unknown> = {
  Implementation(given, fake) {
    if (given === undefined || isFunction(given)) return given;
    throw badArgument(`mockImplementation() of ${fake.label()}`, 'a function', given);
  },
  ReturnValue(given) {
    // A function is no fake here, and the caller gets that very promise.
    if (isFunction(given) || given === undefined) return () => given;
    if (!isPromise(given) || resolvedValueOf(given)) return given;
    // Only Vitest has `toHaveResolved`. Its own mocks also mark a returned promise as handled.
    if (mockerOfVitest()) followSettlement(given);
    return new Signal('returns', given);
  },
  ResolvedValue: (given) => (isThenable(given) ? async () => given : resolves(given)),
  RejectedValue: (given) => rejects(given),
};

/** A function that gives what `answer` does. */
export function implementationOf(answer: unknown): AnyFunction | undefined {
  if (answer === undefined || isFunction(answer)) return answer;
  return () => {
    if (!(answer instanceof Signal)) return answer;
    if (answer.kind === 'throws') throw answer.content;
    return answer.kind === 'rejects' ? reject(answer.content) : (answer.content ?? answer);
  };
}

/** An emitter's `once` takes two arguments, and must not pass for this one. */
export function onlyArgument(fake: Fake, given: unknown[]): unknown {
  if (given.length === 1) return given[0];
  throw new FakerError(
    'INVALID_ARGUMENT',
    `once() of ${fake.label()} needs one fake or answer, but got ${given.length} arguments.`,
  );
}

export function returnThis(this: unknown): unknown {
  return this;
}

/** Gives `fn` the record and the methods of a mock function. */
export function asMockFunction<Fn extends object>(fn: Fn, controls: Controls): Fn {
  const { fake } = controls;
  let name: string | undefined;
  const add = (key: string, value: unknown): unknown => define(fn, key, holding(value, true, false));
  const addStep = (key: string, step: (given: unknown) => void): unknown =>
    add(key, (given: unknown) => {
      step(given);
      return fn;
    });
  const answer = (given: unknown): void => controls.answer(given, AS_IN_RUNNERS, implementationOf(given));
  const reset = (): void => {
    controls.endAnswers();
    fake.log.clear();
    name = undefined;
  };

  forEach(ownKeys(ANSWERS) as string[], (kind) => {
    const answerFor = ANSWERS[kind] as (typeof ANSWERS)[string];
    addStep(`mock${kind}`, (given) => answer(answerFor(given, fake)));
    addStep(`mock${kind}Once`, (given) => {
      const isSkipped = kind === 'Implementation' && given === undefined;
      controls.once(isSkipped ? PASS : answerFor(given, fake), AS_IN_RUNNERS);
    });
  });
  addStep('mockReturnThis', () => answer(returnThis));
  addStep('mockClear', () => fake.log.clear());
  addStep('mockReset', reset);
  addStep('mockName', (given) => (name = given ? toText(given) : name));
  add('mockRestore', () => {
    reset();
    if (!fake.settings.standsAlone) controls.restore();
  });
  add('getMockImplementation', controls.implementation);
  add('getMockName', () => name ?? quietly(fake.label));
  add(
    'mock',
    mockStateOf(fake.log, () => recordedCallsOf(fake), fake.label),
  );
  add('_isMockFunction', true);
  return fn;
}

export function spyFor(controls: Controls): unknown {
  const { fake } = controls;
  recordedCallsOf(fake);
  const refuse = (): never => {
    const fix = 'It cannot be called. For a recorded function to hand in, use fakeFn().';
    throw new FakerError('INVALID_ARGUMENT', `The spy of ${fake.label()} only shows calls to a matcher. ${fix}`);
  };
  return asMockFunction(refuse, controls);
}
