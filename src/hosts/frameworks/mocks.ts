// Recognizes and imitates the mock functions of other libraries.

import { withFakesBypassed } from '../../base/bypass.js';
import { getOriginal } from '../../base/original.js';
import { type AnyFunction, get, hasOwn, set } from '../../base/primordials.js';
import { isFunction } from '../../base/values.js';
import { isProxy } from '../runtime/current-host.js';

/** True for a mock of Jest, Vitest, Bun, node:test, Sinon or Jasmine. */
export function isMockFunction(fake: unknown): boolean {
  if (typeof fake !== 'function') return false;
  return withFakesBypassed(() => {
    // A client such as tRPC's returns a function for every property, `mock` included.
    const state = get(fake, 'mock');
    const hasState = typeof state === 'object' && state !== null;
    return hasState || get(fake, 'isSinonProxy') === true || ('and' in fake && 'calls' in fake);
  });
}

/** True for a mock whose call history a runner's matchers read. Sinon's stubs are left alone. */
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

/** Returns a value that changes when the mock is cleared. Jest and Vitest replace `mock.calls` at that point. */
export function getClearMarker(mock: AnyFunction): unknown {
  return get(mock, '_isMockFunction') === true ? get(mock, 'mock').calls : undefined;
}

interface Recorded {
  readonly args: unknown[];
  readonly thisArg: unknown;
  readonly result?: unknown;
  readonly error?: unknown;
}

/** Returns the properties through which the runner of `mock` reads calls. `state` is `fn.mock` in Jest's format. */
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
