import { type Builder, builderOf } from '../answers/builder.js';
import type { Loose } from '../answers/inference.js';
import { REMOVE } from '../answers/signals.js';
import { badArgument } from '../base/errors.js';
import { CallLog } from './record.js';

/** Which errors of a fake reach the caller. */
export type Propagate = boolean | readonly (abstract new (...args: never) => unknown)[] | ((error: Loose) => unknown);

/** What a fake stands for: each call of a member, each read, or each assignment. */
export type Kind = 'call' | 'get' | 'set';

/** The options of a fake, with the defaults filled in. */
export interface Settings {
  readonly propagate: Propagate | undefined;
  readonly strict: boolean;
  readonly record: boolean;
  readonly verify: boolean;
  readonly copies: boolean;
  /** Left out, the member's value decides. */
  readonly on: Kind | undefined;
}

/** Where a fake stands among those of one member. */
export interface Position {
  readonly fake: Fake;
  /** The object that the member is stored on. */
  readonly holder: object;
}

/** What one call of `faker` was given, and what it has seen since. */
export class Fake {
  readonly log = new CallLog();
  /** Asking it directly saves a call. */
  builder: Builder | undefined;
  /** One for each holder of the member. */
  readonly positions: Position[] = [];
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
