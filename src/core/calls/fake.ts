import { type Builder, getBuilder, MISS, resolveEntry } from '../../answers/builder.js';
import type { AnyValue } from '../../answers/inference.js';
import { checkAnswer, PASS } from '../../answers/signals.js';
import { append } from '../../base/collections.js';
import type { AnyFunction } from '../../base/primordials.js';
import { CallLog } from './call-log.js';

/** Selects the errors of a fake that reach the caller instead of falling through. */
export type Propagate =
  boolean | readonly (abstract new (...args: never) => unknown)[] | ((error: AnyValue) => unknown);

/** What a fake intercepts: calls of a property, reads of it, or assignments to it. */
export type AccessKind = 'call' | 'get' | 'set';

/** Lets the layers above the core adapt a dummy to React or to another library's mock functions. */
export interface FrameworkHooks {
  /** Converts the fake's result into the value that the caller gets. */
  transformAnswer(answer: unknown, args: unknown[]): unknown;
  /** Calls a fake for `new`. */
  construct(fake: unknown, args: unknown[], original: AnyFunction, newTarget: AnyFunction): unknown;
  /**
   * True if the thrown value is control flow and not an error, like the promise that React throws for Suspense. We
   * rethrow it instead of falling through to the original.
   */
  isControlFlow(thrown: unknown): boolean;
  /** Returns the class whose static `key` overrides the original's static, if there is one. */
  findStaticOwner(fake: unknown, key: PropertyKey, original: AnyFunction): AnyFunction | undefined;
  /**
   * Returns a recorder if the original is a mock function, whose own history would lack the calls that a fake handles.
   */
  createRecorder(original: AnyFunction): CallRecorder | undefined;
}

/** Records the calls of a dummy whose original is a mock function. */
export interface CallRecorder {
  /** Holds the properties, such as `mock`, that the dummy shows instead of the original's. */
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
  /** If this is `undefined`, the fake intercepts calls of a function and reads of any other value. */
  readonly on: AccessKind | undefined;
  readonly frameworkHooks: FrameworkHooks;
  /** Returns true for a call that should skip this fake without being recorded. */
  readonly ignoresCall: ((thisArg: unknown) => boolean) | undefined;
  /** If true, the fake also intercepts its own recursive calls. By default those go to the original. */
  readonly interceptsOwnCalls: boolean;
  /** True for a `fakeFn`, which has no real original. */
  readonly isStandalone: boolean;
}

/** A fake's entry in the stack of fakes on one property. */
export interface Position {
  readonly fake: Fake;
  /** The object that has the property. */
  readonly owner: object;
  /** Set for a one-time answer, which has no layer. It is the position to try next if that answer falls through. */
  readonly regularPosition?: Position;
}

/** The facts that the option `verify` checks. */
export class Usage {
  wasCalled = false;
  /** True if the fake need not be called, because a newer fake covers it or the test has read its calls. */
  exemptFromVerify = false;
  /** True once its mapping has had an entry for a call. */
  matched = false;
  /** The arguments of the first few calls that its mapping had no entry for. */
  misses: unknown[][] | undefined = undefined;
  /** The first failed assertion or `DECLINED` error that the fake threw. */
  assertionError: object | undefined = undefined;
}

/** The state of one fake: its function, its options and its call history. */
export class Fake {
  /** Set if the fake is a `mapping` or a `sequence`. Using the builder directly saves a function call. */
  builder: Builder | undefined;
  /** One position for each place that the fake is installed on. */
  readonly positions: Position[] = [];
  /** True once a call has fallen through, or the fake has called the original itself. */
  hasFallenThrough = false;
  hasHandledCall = false;
  isRestored = false;

  constructor(
    /** The user's function, or the constant result. */
    public answer: unknown,
    readonly settings: Settings,
    readonly key: unknown,
    readonly label: () => string,
    /** A fake from `handle.answer()` shares the log of the handle's fake. */
    readonly log: CallLog = new CallLog(),
    readonly usage: Usage = new Usage(),
  ) {
    checkAnswer('faker()', answer);
    this.builder = getBuilder(answer);
  }

  /** Returns the builder's entry for one call, and notes matches and misses for `verify`. */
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

  /**
   * Creates a fake for `answer` or `once`, with the same options and log. The new fake is never strict, so that it can
   * fall through to this one.
   */
  deriveFake(answer: unknown, changes?: Partial<Settings>, usage?: Usage): Fake {
    const settings: Settings = { ...this.settings, strict: false, interceptsOwnCalls: false, ...changes };
    this.log.isShared = true;
    return new Fake(answer, settings, this.key, this.label, this.log, usage);
  }

  /** Lets the user's function be garbage collected. The call history stays. */
  release(): void {
    this.isRestored = true;
    this.answer = this.builder = undefined;
  }
}
