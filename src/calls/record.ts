import { append, SafeWeakMap } from '../base/collections.js';
import { define, holding } from '../base/descriptor.js';
import { nextCallOrder } from '../hosts/index.js';

/** An entry of `handle.calls`. */
export interface CallRecord {
  args: unknown[];
  thisArg: unknown;
  by: 'fake' | 'original';
  result?: unknown;
  error?: unknown;
  declined?: unknown;
}

/** Defines the field, since an assignment would meet whatever a test has put on `Object.prototype`. */
export function recordThrown(record: CallRecord | undefined, field: 'error' | 'declined', error: unknown): void {
  if (record) define(record, field, holding(error));
}

export interface Settlement {
  type: 'incomplete' | 'fulfilled' | 'rejected';
  value: unknown;
}

/** Only of the promises that the library has made. To follow another would hide its unhandled rejection. */
export const settlements: WeakMap<object, Settlement> = new SafeWeakMap();
/** The calls that were made with `new`. */
export const constructions: WeakMap<CallRecord, true> = new SafeWeakMap();

export function settlesAs(promise: object, settlement: Settlement): object {
  settlements.set(promise, settlement);
  return promise;
}

/** The calls that reached one fake. */
export class CallLog {
  /** The handle gives this very array out. */
  readonly records: CallRecord[] = [];
  /** Where each stretch of calls with no other fake's or mock's in between begins: its number here, then among all calls. */
  private stretches: number[] | undefined = undefined;
  isShared = false;
  private count = 0;
  private latestOrder = -1;

  add(args: unknown[], thisArg: unknown, isNew: boolean): CallRecord {
    const order = nextCallOrder();
    if (order !== this.latestOrder + 1) this.beginStretch(order);
    this.latestOrder = order;
    this.count++;
    const record: CallRecord = { args, thisArg, by: 'fake', result: undefined };
    // Not through `append`, which sees arrays of every kind and so is slower.
    this.records[this.records.length] = record;
    if (isNew) constructions.set(record, true);
    return record;
  }

  private beginStretch(order: number): void {
    this.stretches ??= [];
    append(this.stretches, this.count);
    append(this.stretches, order);
  }

  clear(): void {
    this.records.length = 0;
    this.stretches = undefined;
    this.latestOrder = -1;
  }

  /** For each record, its place among the calls of all fakes. */
  orders(): number[] {
    const { stretches = [], count, records } = this;
    const orders: number[] = [];
    let at = 0;
    // Counted from the end, since a test may have taken old records out.
    for (let number = count - records.length; number < count; number++) {
      while ((stretches[at + 2] ?? Infinity) <= number) at += 2;
      append(orders, (stretches[at + 1] as number) + number - (stretches[at] as number));
    }
    return orders;
  }
}
