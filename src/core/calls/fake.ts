import { type Builder, builderOf, follow, MISS } from '../../answers/builder.js';
import type { Loose } from '../../answers/inference.js';
import { checkAnswer, PASS } from '../../answers/signals.js';
import { append } from '../../base/collections.js';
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
  /** Asking it directly saves a call. */
  builder: Builder | undefined;
  /** One for each holder of the member. */
  readonly positions: Position[] = [];
  /** It stands for a `memo` or a `forwardRef`, so an answer that is a component is rendered. */
  rendersAnswer = false;
  /** Says which calls go past it unseen, by their receiver. */
  ignores: ((thisArg: unknown) => boolean) | undefined = undefined;
  /** It is that of a `fakeFn`: nothing lies beneath it. */
  standsAlone = false;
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
    /** A fake that `answer` has made shares that of the one beneath it. */
    readonly log: CallLog = new CallLog(),
  ) {
    checkAnswer('faker()', answer);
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

  /** A fake for the same use and the same record. What it declines is left to this one, however strict that is. */
  above(answer: unknown): Fake {
    const fake = new Fake(answer, { ...this.settings, strict: false }, this.key, this.label, this.log);
    this.log.isShared = true;
    fake.rendersAnswer = this.rendersAnswer;
    fake.ignores = this.ignores;
    return fake;
  }

  /** Lets the function or the answer be collected, though the calls are kept. */
  end(): void {
    this.ended = true;
    this.answer = this.builder = undefined;
  }
}
