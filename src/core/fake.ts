import { type Builder, builderOf } from '../answers/builder.js';
import { REMOVE } from '../answers/signals.js';
import { badArgument } from '../base/errors.js';
import { isArray, some } from '../base/intrinsics.js';
import { flag, readOptions } from '../base/options.js';
import { isFunction, isObject } from '../base/values.js';
import type { FakerOptions } from '../types.js';
import type { Attempt } from './attempt.js';
import type { Ask } from './layers.js';

export interface CallRecord {
  args: unknown[];
  thisArg: unknown;
  by: 'fake' | 'original';
  result?: unknown;
  error?: unknown;
  declined?: unknown;
}

export const OPTIONS = {
  propagate: {
    wanted: 'true, an array of error classes or a predicate',
    accepts: (value: unknown) =>
      flag.accepts(value) ||
      isFunction(value) ||
      (isArray(value) && !some(value, (item) => !isFunction(item) || !isObject(item.prototype))),
  },
  strict: flag,
  record: flag,
};

/** What one call of `faker` was given, and what it has seen since. Its layers share it. */
export class Fake {
  readonly calls: CallRecord[] = [];
  readonly record: boolean;
  readonly strict: boolean;
  readonly propagate: FakerOptions['propagate'];
  /** Asking it directly saves a call. */
  builder: Builder | undefined;
  /** One layer for each holder of the member. */
  readonly asks: Ask[] = [];
  /** The calls for which it has returned a promise that has not settled. */
  waiting: Map<Attempt, true> | undefined = undefined;

  constructor(
    /** The function or the constant answer. */
    public answer: unknown,
    options: unknown,
    readonly key: unknown,
  ) {
    if (answer === REMOVE) throw badArgument('faker()', 'a fake or an answer (REMOVE is for fakeProps)', answer);
    const { record, strict, propagate } = readOptions<FakerOptions>('faker()', options, OPTIONS);
    this.record = record ?? true;
    this.strict = strict ?? false;
    this.propagate = propagate;
    this.builder = builderOf(answer);
  }

  /** Lets the function or the answer be collected, though the calls are kept. */
  release(): void {
    this.answer = this.builder = undefined;
  }
}
