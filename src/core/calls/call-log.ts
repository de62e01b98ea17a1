import { withFakesBypassed } from '../../base/bypass.js';
import { append, forEach, SafeWeakMap } from '../../base/collections.js';
import { deepClone } from '../../base/deep-clone.js';
import { dataDescriptor, define } from '../../base/descriptor.js';
import { promiseThen } from '../../base/primordials.js';
import { nextCallOrder } from '../../hosts/runners/call-order.js';

/** An entry of `handle.calls`. */
export interface CallRecord {
  args: unknown[];
  thisArg: unknown;
  by: 'fake' | 'original';
  result?: unknown;
  error?: unknown;
  declined?: unknown;
}

/** Defines the field instead of assigning it, since a test may have put a setter on `Object.prototype`. */
export function recordThrown(record: CallRecord | undefined, field: 'error' | 'declined', error: unknown): void {
  if (record) define(record, field, dataDescriptor(error));
}

export interface Settlement {
  type: 'incomplete' | 'fulfilled' | 'rejected';
  value: unknown;
}

/**
 * How promises have settled. We track the promises that the library creates. Tracking a user's promise would hide its
 * unhandled rejection.
 */
export const settlements: WeakMap<object, Settlement> = new SafeWeakMap();
/** The calls that were made with `new`. */
export const constructions: WeakMap<CallRecord, true> = new SafeWeakMap();

export function recordSettlement(promise: object, settlement: Settlement): object {
  settlements.set(promise, settlement);
  return promise;
}

/** Records how a promise of the user's settles. This marks the promise as handled, so it hides an unhandled rejection. */
export function followSettlement(promise: Promise<unknown>): void {
  const settlement: Settlement = { type: 'incomplete', value: undefined };
  const settle = (type: Settlement['type']) => (value: unknown) => {
    settlement.type = type;
    settlement.value = value;
  };
  promiseThen(recordSettlement(promise, settlement), settle('fulfilled'), settle('rejected'));
}

/** The call history of one fake, shared with the fakes that `answer` and `once` add to it. */
export class CallLog {
  /** `handle.calls` is this same array. */
  readonly records: CallRecord[] = [];
  /** True once `answer` or `once` has added a fake that records here too. */
  isShared = false;
  /** The array `mock.calls`, once someone has read it. A test may edit it, as it may in Jest and Vitest. */
  private argLists: unknown[][] | undefined = undefined;
  /** How many records there would be if the test had not taken any out of `handle.calls`. */
  private expectedCount = 0;
  clearCount = 0;
  private readonly orderNumbers: number[] = [];

  add(given: unknown[], thisArg: unknown, isNew: boolean, shouldClone: boolean): CallRecord {
    const args = shouldClone ? cloneArguments(given) : given;
    const record: CallRecord = { args, thisArg, by: 'fake', result: undefined };
    // `append` would be slower here, because V8 sees arrays of every kind in it.
    this.records[this.records.length] = record;
    this.orderNumbers[this.orderNumbers.length] = nextCallOrder();
    this.expectedCount++;
    if (this.argLists) append(this.argLists, args);
    if (isNew) constructions.set(record, true);
    return record;
  }

  clear(): void {
    this.records.length = this.orderNumbers.length = this.expectedCount = 0;
    if (this.argLists) this.argLists.length = 0;
    this.clearCount++;
  }

  /** Returns the same array each time. It is refilled only after the test has edited `handle.calls`. */
  getArgLists(): unknown[][] {
    if (this.argLists && this.expectedCount === this.records.length) return this.argLists;
    const lists = this.argLists ?? [];
    lists.length = 0;
    forEach(this.records, ({ args }) => append(lists, args));
    this.setArgLists(lists);
    return lists;
  }

  setArgLists(lists: unknown[][]): void {
    this.argLists = lists;
    this.expectedCount = this.records.length;
  }

  /** Returns the position of each record among the calls of all fakes and of the runner's mocks. */
  getCallOrder(): number[] {
    // Count from the end, since a test may have removed old records.
    return this.orderNumbers.slice(this.orderNumbers.length - this.records.length);
  }
}

function cloneArguments(args: unknown[]): unknown[] {
  return withFakesBypassed(() => deepClone(args));
}
