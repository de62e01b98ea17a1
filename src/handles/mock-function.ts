// Makes `fakeFn` and `handle.spy` look like the mock functions of Jest and Vitest. Methods such as `mockReturnValue`
// are built on `answer`, `once` and `clear`.

import { getResolvedValue, resolves } from '../answers/resolves.js';
import { PASS, rejects, Signal } from '../answers/signals.js';
import { withFakesBypassed } from '../base/bypass.js';
import { forEach } from '../base/collections.js';
import { dataDescriptor, define } from '../base/descriptor.js';
import { badArgumentError, FakerError } from '../base/errors.js';
import {
  type AnyFunction,
  create,
  defineProperty,
  get,
  promiseReject,
  SafeString,
  setPrototypeOf,
  withNullPrototype,
} from '../base/primordials.js';
import { isFunction, isThenable } from '../base/values.js';
import { followSettlement } from '../core/calls/call-log.js';
import type { Fake, Settings } from '../core/calls/fake.js';
import { getViObject } from '../hosts/runners/vitest.js';
import { isPromise } from '../hosts/runtime/current-host.js';
import { getRecordedCalls } from './calls.js';
import { createMockState } from './mock-state.js';

/** The operations of a handle that the mock methods use. */
export interface Controls {
  readonly handle: object;
  readonly fake: Fake;
  answer(answer: unknown, changes: Partial<Settings>, implementation: AnyFunction | undefined): void;
  once(answer: unknown, changes?: Partial<Settings>): void;
  implementation(): AnyFunction | undefined;
  removeAnswers(): void;
  restore(): void;
}

/** As in Jest and Vitest, an implementation's error reaches the caller, and its recursive calls are intercepted. */
const RUNNER_MOCK_SETTINGS: Partial<Settings> = { propagate: true, interceptsOwnCalls: true };

/** Converts the argument of `mock<Key>()` and `mock<Key>Once()` into a fake. */
const ANSWERS: Record<string, (given: unknown, fake: Fake) => unknown> = {
  Implementation(given, fake) {
    if (given === undefined || isFunction(given)) return given;
    throw badArgumentError(`mockImplementation() of ${fake.label()}`, 'a function', given);
  },
  ReturnValue(given) {
    // Here a function is a return value and not a fake. A promise is returned as the same object.
    if (isFunction(given) || given === undefined) return () => given;
    if (!isPromise(given) || getResolvedValue(given)) return given;
    // Only Vitest has `toHaveResolved`. Its own mocks also mark a returned promise as handled.
    if (getViObject()) followSettlement(given);
    return new Signal('returns', given);
  },
  ResolvedValue: (given) => (isThenable(given) ? async () => given : resolves(given)),
  RejectedValue: (given) => rejects(given),
};

/** Wraps an answer in a function, for `getMockImplementation`. */
export function toImplementation(answer: unknown): AnyFunction | undefined {
  if (answer === undefined || isFunction(answer)) return answer;
  return () => {
    if (!(answer instanceof Signal)) return answer;
    if (answer.kind === 'throws') throw answer.content;
    return answer.kind === 'rejects' ? promiseReject(answer.content) : (answer.content ?? answer);
  };
}

/** `EventEmitter`'s `once` takes two arguments. A call that was meant for it must fail and not queue an answer. */
export function getOnlyArgument(fake: Fake, given: unknown[]): unknown {
  if (given.length === 1) return given[0];
  throw new FakerError(
    'INVALID_ARGUMENT',
    `once() of ${fake.label()} needs one fake or return value, but got ${given.length} arguments.`,
  );
}

export function returnThis(this: unknown): unknown {
  return this;
}

/** The state of one mock function. It is a property and not in a WeakMap, so that it is also found through a Proxy. */
const STATE = Symbol('mock function');

interface MockState {
  readonly fn: object;
  readonly controls: Controls;
  name: string | undefined;
}

function getState(fn: unknown): MockState {
  return (fn as { [STATE]: MockState })[STATE];
}

/**
 * A property whose value is created at its first read. All mock functions inherit these properties, since a closure for
 * each method of each `fakeFn` would double its size.
 */
function lazyProperty(key: string, createValue: (state: MockState) => unknown): SharedProperty {
  function getter(this: object): unknown {
    const state = getState(this);
    const value = createValue(state);
    define(state.fn, key, dataDescriptor(value, true, false));
    return value;
  }
  function setter(this: object, value: unknown): void {
    define(this, key, dataDescriptor(value, true, false));
  }
  return { key, descriptor: withNullPrototype({ get: getter, set: setter, configurable: true }) };
}

/** A method that returns its mock function. It is bound, so that it can be passed to a hook. */
function chainedMethod(key: string, run: (state: MockState, given: unknown) => unknown): SharedProperty {
  return lazyProperty(key, (state) => (given: unknown) => {
    run(state, given);
    return state.fn;
  });
}

interface SharedProperty {
  readonly key: string;
  readonly descriptor: PropertyDescriptor;
}

function setAnswer({ controls }: MockState, answer: unknown): void {
  controls.answer(answer, RUNNER_MOCK_SETTINGS, toImplementation(answer));
}

function reset(state: MockState): void {
  state.controls.removeAnswers();
  state.controls.fake.log.clear();
  state.name = undefined;
}

const MOCK_PROPERTIES: SharedProperty[] = [
  ...Object.entries(ANSWERS).flatMap(([kind, toAnswer]) => [
    chainedMethod(`mock${kind}`, (state, given) => setAnswer(state, toAnswer(given, state.controls.fake))),
    chainedMethod(`mock${kind}Once`, ({ controls }, given) => {
      const isSkipped = kind === 'Implementation' && given === undefined;
      controls.once(isSkipped ? PASS : toAnswer(given, controls.fake), RUNNER_MOCK_SETTINGS);
    }),
  ]),
  chainedMethod('mockReturnThis', (state) => setAnswer(state, returnThis)),
  chainedMethod('mockClear', ({ controls }) => controls.fake.log.clear()),
  chainedMethod('mockReset', reset),
  chainedMethod('mockName', (state, given) => (state.name = given ? SafeString(given) : state.name)),
  lazyProperty('mockRestore', (state) => () => {
    reset(state);
    if (!state.controls.fake.settings.isStandalone) state.controls.restore();
  }),
  lazyProperty('getMockImplementation', ({ controls }) => controls.implementation),
  lazyProperty('getMockName', (state) => () => state.name ?? withFakesBypassed(state.controls.fake.label)),
  lazyProperty('mock', ({ controls: { fake } }) => createMockState(fake.log, () => getRecordedCalls(fake), fake.label)),
];

/** What a `fakeFn` has in common with a handle. */
const HANDLE_PROPERTIES: SharedProperty[] = [
  ...['calls', 'args', 'clear', 'answer'].map((key) => {
    function getter(this: object): unknown {
      return get(getState(this).controls.handle, key);
    }
    function setter(this: object): never {
      const fix = 'If the code needs this property, wrap the fakeFn in another function, and set the property on that.';
      const label = getState(this).controls.fake.label();
      throw new FakerError('INVALID_ARGUMENT', `${label} has its own '${key}', which cannot be replaced. ${fix}`);
    }
    return { key, descriptor: withNullPrototype({ get: getter, set: setter, configurable: true }) };
  }),
  lazyProperty('once', ({ fn, controls }) => (...given: unknown[]) => {
    controls.once(getOnlyArgument(controls.fake, given));
    return fn;
  }),
];

function createPrototype(properties: SharedProperty[], parent: object): object {
  const prototype = create(parent);
  forEach(properties, ({ key, descriptor }) => defineProperty(prototype, key, descriptor));
  return prototype;
}

const SPY_PROTOTYPE = createPrototype(MOCK_PROPERTIES, Function.prototype);
export const FAKE_FN_PROTOTYPE: object = createPrototype(HANDLE_PROPERTIES, SPY_PROTOTYPE);

/** Makes `fn`, which must inherit from one of the prototypes above, a mock function of Jest and Vitest. */
export function makeMockFunction<Fn extends object>(fn: Fn, controls: Controls): Fn {
  const state: MockState = { fn, controls, name: undefined };
  define(fn, STATE, dataDescriptor(state, false, false));
  define(fn, '_isMockFunction', dataDescriptor(true, true, false));
  return fn;
}

export function createSpy(controls: Controls): unknown {
  const { fake } = controls;
  getRecordedCalls(fake);
  const spy = (): never => {
    const fix = 'It cannot be called. To create a mock function to pass as an argument, use fakeFn().';
    throw new FakerError(
      'INVALID_ARGUMENT',
      `The spy of ${fake.label()} is only for matchers such as toHaveBeenCalled(). ${fix}`,
    );
  };
  setPrototypeOf(spy, SPY_PROTOTYPE);
  return makeMockFunction(spy, controls);
}
