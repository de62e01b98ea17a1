import { type Builder, builderOf, follow, MISS } from '../answers/builder.js';
import type { Loose } from '../answers/inference.js';
import { PASS, REMOVE } from '../answers/signals.js';
import { append } from '../base/collections.js';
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
  /** It stands for a `memo` or a `forwardRef`, so an answer that is a component is rendered. */
  rendersAnswer = false;
  /** Says which calls go past it unseen, by their receiver. */
  ignores: ((thisArg: unknown) => boolean) | undefined = undefined;
  reached = false;
  /** `verify` does not ask it to be reached: a newer fake has covered it, or the test has judged its calls itself. */
  excused = false;
  /** Its mapping has had an entry for a call. */
  matched = false;
  /** Under `verify`: the first calls for which its mapping had none. */
  misses: unknown[][] | undefined = undefined;
  /** It has let a call through, or made one beneath itself. */
  passed = false;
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

  /** The fake or the answer that its builder has for one call. */
  choose(builder: Builder, args: unknown[]): unknown {
    const entry = follow(builder.pick(args), args);
    if (entry !== MISS) {
      this.matched = true;
      return entry;
    }
    if (this.settings.verify && builder.keys) this.misses ??= [];
    if (this.misses && this.misses.length < 5) append(this.misses, args);
    const other = follow(builder.otherwise, args);
    return other === MISS ? PASS : other;
  }

  /** Lets the function or the answer be collected, though the calls are kept. */
  end(): void {
    this.ended = true;
    this.answer = this.builder = undefined;
  }
}
