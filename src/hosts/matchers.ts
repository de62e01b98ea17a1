// What the matchers of Jest and Vitest take for a mock function.

import { define, holding, serving } from '../base/descriptor.js';
import { FakerError } from '../base/errors.js';
import { hasOwn } from '../base/intrinsics.js';
import { quietly } from '../base/quiet.js';

interface SeenCall {
  readonly args: unknown[];
  readonly thisArg: unknown;
  readonly result?: unknown;
  readonly error?: unknown;
}

/** A live view of `calls`. `orders` gives the place of each among all calls. */
export function spyFor<Call extends SeenCall>(
  name: string,
  calls: Call[],
  orders: () => number[],
  isUnderWay: (call: Call) => boolean,
): unknown {
  const refuse = (what: string): never => {
    throw new FakerError('INVALID_ARGUMENT', `The spy of ${name} only shows calls to a matcher. ${what}`);
  };
  const column = <Cell>(cell: (call: Call) => Cell): Cell[] => quietly(() => calls.map(cell));
  const mock = {
    get calls() {
      return column(({ args }) => args);
    },
    get lastCall() {
      return calls[calls.length - 1]?.args;
    },
    get contexts() {
      return column(({ thisArg }) => thisArg);
    },
    get results() {
      // A promise that was rejected later has been returned all the same.
      return column((call) => {
        if (isUnderWay(call)) return { type: 'incomplete', value: undefined };
        return hasOwn(call, 'result') ? { type: 'return', value: call.result } : { type: 'throw', value: call.error };
      });
    },
    get invocationCallOrder() {
      return orders();
    },
  };
  const unsettled = (): never => refuse('It does not follow promises: await the result of an entry of handle.calls.');
  define(mock, 'settledResults', serving(unsettled, undefined, false));

  const spy = (): never => refuse('It cannot be called.');
  define(spy, '_isMockFunction', holding(true));
  define(
    spy,
    'getMockName',
    holding(() => name),
  );
  define(spy, 'mock', holding(mock));
  return spy;
}
