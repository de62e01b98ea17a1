import { checkAnswer } from '../answers/signals.js';
import { type CallSite, captureCallSite } from '../base/call-site.js';
import { append, filter, forEach, SafeMap } from '../base/collections.js';
import { accessorDescriptor, define } from '../base/descriptor.js';
import { FakerError } from '../base/errors.js';
import type { AnyFunction } from '../base/primordials.js';
import type { CallRecord } from '../core/calls/call-log.js';
import type { Fake, Settings } from '../core/calls/fake.js';
import { enqueue } from '../core/calls/once.js';
import { warnIfOnlyThrew } from '../core/calls/warning.js';
import { type Installed, install } from '../core/layers/add-fake.js';
import { isVisible } from '../core/layers/isolate.js';
import { UndoLog } from '../core/layers/undo-log.js';
import { BaseHandle, registerHandle, restoreHandles } from '../core/lifetime/handle.js';
import { getOpenScope } from '../core/lifetime/scope.js';
import { verify } from '../core/lifetime/verify.js';
import { getArgs, getCalls } from './calls.js';
import { type Controls, createSpy, getOnlyArgument, toImplementation } from './mock-function.js';

/** The handle that `faker` returns. It restores the fake, and gives access to its calls and its original. */
export class FakerHandle extends BaseHandle {
  readonly calls: CallRecord[];
  readonly #installed: Installed;
  #spy: unknown = undefined;
  /**
   * The handles from `answer` and `once`, which are restored with this one. The values are for `getMockImplementation`.
   */
  #answers: Map<BaseHandle, AnyFunction | undefined> | undefined = undefined;

  /** `method` is `'answer'` if that method of another handle created this one. */
  constructor(installed: Installed, method?: string) {
    const { undoLog, fake } = installed;
    super(fake.label, undoLog);
    const site = fake.settings.verify ? captureCallSite() : undefined;
    undoLog.setFinalStep(() => finishFake(fake, site, method));
    this.calls = fake.log.records;
    if (site)
      define(
        this,
        'calls',
        accessorDescriptor(() => getCalls(fake), undefined, true),
      );
    this.#installed = installed;
  }

  /** Returns the operations that the Jest-style mock methods are built from. */
  static getControls(handle: FakerHandle): Controls {
    const { fake } = handle.#installed;
    return {
      handle,
      fake,
      answer: (answer, changes, implementation) => void handle.#addAnswer(answer, changes, implementation),
      once: (answer, changes) => handle.#enqueue(answer, changes),
      implementation: () => handle.#implementation(),
      removeAnswers() {
        const isolate = getOpenScope()?.isolate;
        restoreHandles(
          filter(handle.#listAnswers(), (answer) => !isolate || BaseHandle.getIsolate(answer) === isolate),
        );
      },
      restore: handle.restore,
    };
  }

  get original(): unknown {
    return this.#installed.getOriginalValue(this);
  }

  get args(): unknown[][] {
    return getArgs(this.#installed.fake);
  }

  get spy(): unknown {
    this.#spy ??= createSpy(FakerHandle.getControls(this));
    return this.#spy;
  }

  /** Bound like `restore`, so that it can be passed to a hook. */
  get clear(): () => void {
    return () => this.#installed.fake.log.clear();
  }

  get answer(): (...given: unknown[]) => FakerHandle {
    return (...given) => {
      if (given.length === 0)
        throw new FakerError('INVALID_ARGUMENT', `answer() of ${this.label} needs a fake or a return value.`);
      return this.#addAnswer(given[0], undefined, toImplementation(given[0]));
    };
  }

  get once(): (...given: unknown[]) => FakerHandle {
    return (...given) => {
      this.#enqueue(getOnlyArgument(this.#installed.fake, given));
      return this;
    };
  }

  #addAnswer(
    answer: unknown,
    changes: Partial<Settings> | undefined,
    implementation: AnyFunction | undefined,
  ): FakerHandle {
    const { installer } = this.#installed;
    const undoLog = this.#beginAnswerLog(answer);
    const fake = this.#installed.fake.deriveFake(answer, changes);
    const installed = undoLog.run(() => install(undoLog, fake, installer));
    return this.#trackAnswer(new FakerHandle(installed, 'answer'), undoLog, implementation);
  }

  #enqueue(answer: unknown, changes?: Partial<Settings>): void {
    const mainFake = this.#installed.fake;
    const undoLog = this.#beginAnswerLog(answer);
    if (mainFake.positions.length === 0) {
      throw new FakerError(
        'NO_EFFECT',
        `${this.label} was called once to get a fixed value, so once() would have no effect. Use answer().`,
      );
    }
    // A one-time answer is restored before it runs, so it reports its errors to the `usage` of the main fake.
    const fake = mainFake.deriveFake(answer, changes, mainFake.usage);
    const site = mainFake.settings.verify ? captureCallSite() : undefined;
    const unused = site && mainFake.deriveFake(undefined);
    if (site && unused) undoLog.setFinalStep(() => verify(unused, site, 'once'));
    const { restore } = this.#trackAnswer(new BaseHandle(mainFake.label, undoLog), undoLog, undefined);
    const consume = (): void => {
      if (unused) unused.usage.wasCalled = true;
      restore();
    };
    append(undoLog.steps, enqueue({ fake, isVisible: () => isVisible(undoLog.isolate), consume }));
  }

  #beginAnswerLog(answer: unknown): UndoLog {
    if (!this.active)
      throw new FakerError(
        'INVALID_ARGUMENT',
        `${this.label} has been restored, so it cannot get another answer. Create a new fake.`,
      );
    checkAnswer(this.#installed.fake.label, answer);
    return new UndoLog(getOpenScope()?.isolate ?? this.#installed.undoLog.isolate);
  }

  #trackAnswer<Tracked extends BaseHandle>(
    handle: Tracked,
    undoLog: UndoLog,
    implementation: AnyFunction | undefined,
  ): Tracked {
    const answers = (this.#answers ?? this.#beginAnswers()).set(handle, implementation);
    append(undoLog.steps, () => void answers.delete(handle));
    return registerHandle(handle);
  }

  /** This is a separate method so that the closure below does not keep the first answer alive. */
  #beginAnswers(): Map<BaseHandle, AnyFunction | undefined> {
    append(this.#installed.undoLog.steps, () => restoreHandles(this.#listAnswers()));
    this.#answers = new SafeMap();
    return this.#answers;
  }

  /** Lists each answer after its parent, so that restoring them in reverse needs no recursion. */
  #listAnswers(): BaseHandle[] {
    const all: BaseHandle[] = [];
    const addAnswers = (handle: BaseHandle): unknown =>
      #answers in handle && handle.#answers?.forEach((_, answer) => void append(all, answer));
    addAnswers(this);
    forEach(all, addAnswers);
    return all;
  }

  #implementation(): AnyFunction | undefined {
    let newest = toImplementation(this.#installed.fake.answer);
    this.#answers?.forEach((implementation, answer) => {
      if (answer instanceof FakerHandle && isVisible(BaseHandle.getIsolate(answer))) newest = implementation;
    });
    return newest;
  }
}

function finishFake(fake: Fake, site: CallSite | undefined, method: string | undefined): void {
  try {
    if (site) verify(fake, site, method);
  } finally {
    fake.release();
    warnIfOnlyThrew(fake);
  }
}
