import { type Builder, builderOf } from '../answers/builder.js';
import { REMOVE } from '../answers/signals.js';
import type { FakerOptions } from '../api/types.js';
import { badArgument } from '../base/errors.js';
import type { Ask } from '../layers/layers.js';
import type { Attempt } from './self-calls.js';

export interface CallRecord {
  args: unknown[];
  thisArg: unknown;
  by: 'fake' | 'original';
  result?: unknown;
  error?: unknown;
  declined?: unknown;
}

/** The options of a fake, with the defaults filled in. */
export interface Settings {
  readonly propagate: FakerOptions['propagate'];
  readonly strict: boolean;
  readonly record: boolean;
  readonly verify: boolean;
}

/** What one call of `faker` was given, and what it has seen since. Its layers share it. */
export class Fake {
  readonly calls: CallRecord[] = [];
  /** Asking it directly saves a call. */
  builder: Builder | undefined;
  /** One layer for each holder of the member. */
  readonly asks: Ask[] = [];
  /** The calls for which it has returned a promise that has not settled. */
  waiting: Map<Attempt, true> | undefined = undefined;
  reached = false;
  answered = false;
  warned = false;
  ended = false;
  /** Under `verify`: the first failed assertion or `DECLINED` that it raised. */
  complaint: object | undefined = undefined;

  constructor(
    /** The function or the constant answer. */
    public answer: unknown,
    readonly settings: Settings,
    readonly key: unknown,
    readonly label: () => string,
  ) {
    if (answer === REMOVE) throw badArgument('faker()', 'a fake or an answer (REMOVE is for fakeProps)', answer);
    this.builder = builderOf(answer);
  }

  /** Lets the function or the answer be collected, though the calls are kept. */
  end(): void {
    this.ended = true;
    this.answer = this.builder = undefined;
  }
}
