import { type Builder, getBuilder, MISS, resolveEntry } from '../../answers/builder.js';
import type { AnyValue } from '../../answers/inference.js';
import { checkAnswer, PASS } from '../../answers/signals.js';
import { append } from '../../base/collections.js';
import type { AnyFunction } from '../../base/primordials.js';
import { CallLog } from './call-log.js';

/** Which errors of a fake reach the caller. */
export type Propagate =
  boolean | readonly (abstract new (...args: never) => unknown)[] | ((error: AnyValue) => unknown);

/** What a fake stands for: each call of a member, each read, or each assignment. */
export type AccessKind = 'call' | 'get' | 'set';

/** What a framework that calls the dummy expects of it, beyond the language. */
export interface FrameworkHooks {
  /** What the caller gets for an answer. */
  transformAnswer(answer: unknown, args: unknown[]): unknown;
  /** Asks a fake for the result of `new`. */
  construct(fake: unknown, args: unknown[], original: AnyFunction, newTarget: AnyFunction): unknown;
  /** Whether the caller has this thrown to stop the call. That is no decline. */
  isControlFlow(thrown: unknown): boolean;
  /** The class whose static `key` shows in place of the original's, if any. */
  findStaticOwner(fake: unknown, key: PropertyKey, original: AnyFunction): AnyFunction | undefined;
  /** For an original that keeps a record of its calls, which would lack those that a fake answers. */
  createRecorder(original: AnyFunction): CallRecorder | undefined;
}

/** Keeps that record for the dummy. */
export interface CallRecorder {
  /** It has the members that the dummy shows in place of the original's. */
  readonly mockFacade: AnyFunction;
  overrides(key: PropertyKey): boolean;
  record(thisArg: unknown, args: unknown[], isNew: boolean, run: () => unknown): unknown;
}

/** The options of a fake, with the defaults filled in. */
export interface Settings {
  readonly propagate: Propagate | undefined;
  readonly strict: boolean;
  readonly record: boolean | 'copy';
  readonly verify: boolean;
  readonly copies: boolean;
  /** Left out, the member's value decides. */
  readonly on: AccessKind | undefined;
  readonly frameworkHooks: FrameworkHooks;
  /** Says which calls go past it unseen, by their receiver. */
  readonly ignoresCall: ((thisArg: unknown) => boolean) | undefined;
  /** A call that it makes of its own member meets it again, and does not go beneath it. */
  readonly interceptsOwnCalls: boolean;
  /** Nothing real lies beneath it. */
  readonly isStandalone: boolean;
}

/** Where a fake stands among those of one member. */
export interface Position {
  readonly fake: Fake;
  /** The object that the member is stored on. */
  readonly owner: object;
  /** A one-time answer has no layer. It is asked ahead of this position. */
  readonly regularPosition?: Position;
}

/** What `verify` judges a fake by. */
export class Usage {
  wasCalled = false;
  /** It need not be reached: a newer fake has covered it, or the test has judged its calls itself. */
  exemptFromVerify = false;
  /** Its mapping has had an entry for a call. */
  matched = false;
  /** The first calls for which its mapping had none. */
  misses: unknown[][] | undefined = undefined;
  /** The first failed assertion or `DECLINED` that it raised. */
  assertionError: object | undefined = undefined;
}

/** What one call of `faker` was given, and what it has seen since. */
export class Fake {
  /** Asking it directly saves a call. */
  builder: Builder | undefined;
  /** One for each holder of the member. */
  readonly positions: Position[] = [];
  /** It has let a call through, or made one beneath itself. */
  hasFallenThrough = false;
  hasHandledCall = false;
  isRestored = false;

  constructor(
    /** The function or the constant answer. */
    public answer: unknown,
    readonly settings: Settings,
    readonly key: unknown,
    readonly label: () => string,
    /** A fake that `answer` has made shares that of the one beneath it. */
    readonly log: CallLog = new CallLog(),
    readonly usage: Usage = new Usage(),
  ) {
    checkAnswer('faker()', answer);
    this.builder = getBuilder(answer);
  }

  /** The fake or the answer that its builder has for one call. */
  chooseAnswer(builder: Builder, args: unknown[]): unknown {
    const { usage } = this;
    const entry = resolveEntry(builder.pick(args), args);
    if (entry !== MISS) {
      usage.matched = true;
      return entry;
    }
    if (this.settings.verify && builder.keys) usage.misses ??= [];
    if (usage.misses && usage.misses.length < 5) append(usage.misses, args);
    const other = resolveEntry(builder.otherwise, args);
    return other === MISS ? PASS : other;
  }

  /** A fake for the same use and the same record. What it declines is left to this one, however strict that is. */
  deriveFake(answer: unknown, changes?: Partial<Settings>, usage?: Usage): Fake {
    const settings = { ...this.settings, strict: false, meetsOwnCalls: false, ...changes };
    this.log.isShared = true;
    return new Fake(answer, settings, this.key, this.label, this.log, usage);
  }

  /** Lets the function or the answer be collected, though the calls are kept. */
  release(): void {
    this.isRestored = true;
    this.answer = this.builder = undefined;
  }
}
