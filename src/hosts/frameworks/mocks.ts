// The mock functions of other libraries.

import { withFakesBypassed } from '../../base/bypass.js';
import { getOriginal } from '../../base/original.js';
import { type AnyFunction, get, hasOwn, set } from '../../base/primordials.js';
import { isFunction } from '../../base/values.js';
import { isProxy } from '../runtime/current-host.js';

/** Of Jest, Vitest, Bun and node:test; of Sinon; and of Jasmine. */
export function isMockFunction(fake: unknown): boolean {
  if (typeof fake !== 'function') return false;
  return withFakesBypassed(() => {
    // A client such as tRPC's returns a function for every property, `mock` included.
    const state = get(fake, 'mock');
    const hasState = typeof state === 'object' && state !== null;
    return hasState || get(fake, 'isSinonProxy') === true || ('and' in fake && 'calls' in fake);
  });
}

/** One whose record a runner's matchers read. */
export function isRunnerMock(value: AnyFunction): boolean {
  return (
    (hasOwn(value, 'mock') ||
      hasOwn(value, '_isMockFunction') ||
      hasOwn(value, 'and') ||
      isProxy(getOriginal(value)) !== false) &&
    isMockFunction(value) &&
    !('isSinonProxy' in value)
  );
}

/** Jest and Vitest make a new list of calls whenever they clear a mock. */
export function getClearMarker(mock: AnyFunction): unknown {
  return get(mock, '_isMockFunction') === true ? get(mock, 'mock').calls : undefined;
}

interface Recorded {
  readonly args: unknown[];
  readonly thisArg: unknown;
  readonly result?: unknown;
  readonly error?: unknown;
}

/** The members with which the runner of `mock` would show these calls. `state` is the `mock` of Jest and Vitest. */
export function createMockApi(mock: AnyFunction, state: object, calls: () => Recorded[], clear: () => void): object {
  const context = get(mock, 'mock');
  if (!context) {
    return {
      get calls() {
        const jasmineCalls = new (get(mock, 'calls').constructor)();
        for (const { thisArg, args, result } of calls())
          jasmineCalls.track({ object: thisArg, args, returnValue: result });
        return Object.assign(jasmineCalls, { reset: clear });
      },
    };
  }
  if (!isFunction(context.callCount)) return { mock: state };
  const nodeContext = {
    get calls() {
      return calls().map(({ args, thisArg, result, error }) => ({ arguments: args, this: thisArg, result, error }));
    },
    callCount: () => calls().length,
    resetCalls() {
      clear();
      context.resetCalls();
    },
  };
  const bindToContext = (name: string): unknown => context[name].bind(context);
  for (const name of ['mockImplementation', 'mockImplementationOnce', 'restore'])
    set(nodeContext, name, bindToContext(name));
  return { mock: nodeContext };
}
