// Fails the test, or the file, in which an effect was blocked. The code under test cannot prevent that with a `catch`.

import { withoutFakes } from '../base/without-fakes.js';
import { getJestObject } from '../hosts/runners/jest.js';
import { failOnlyTheTest, mochaRunner, runAfterOtherHooks } from '../hosts/runners/mocha.js';
import type { AddHook } from '../hosts/runners/test-hooks.js';
import { vitestRunner } from '../hosts/runners/vitest.js';
import { loadBuiltin, nativeProcess } from '../hosts/runtime/native.js';
import { createSideEffectError, formatRules, formatViolation, type Violation } from './messages.js';
import type { Allowance, Outcome } from './session.js';

export interface GuardHooks {
  readonly beforeEach: AddHook;
  readonly afterEach: AddHook;
  readonly afterAll: AddHook;
}

interface RunningTest {
  /** Only node:test tells us this. A subtest's name starts with that of its parent. */
  readonly fullName: string | undefined;
  readonly violations: Violation[];
  readonly allowances: Allowance[];
  /** True if another test, other than a parent or a subtest, has run at the same time. */
  hasOverlapped: boolean;
}

/** The argument of a `beforeEach` hook in node:test or Vitest. */
interface TestContext {
  readonly fullName?: string;
  readonly signal?: AbortSignal;
  readonly error?: unknown;
  after?(hook: () => void): void;
  diagnostic?(message: string): void;
  onTestFinished?(hook: () => void): void;
}

const FILE_NOTE = 'This happened outside a test, or while several tests were running, so the whole file fails.';

export class Failures implements Outcome {
  private readonly running: RunningTest[] = [];
  private readonly fileViolations: Violation[] = [];
  /** With `report`: every distinct effect so far, by its summary. */
  private readonly reported = new Map<string, Violation>();
  private hasUnprintedRules = false;
  /** The allowances of finished tests, which hooks that run after ours may still need. */
  private readonly expiring: Allowance[] = [];
  private hasLastHookRun = false;
  private readonly jest = getJestObject();
  /** These two ignore the exit code of a worker, but fail the run for an uncaught exception. */
  private readonly isInWorker = !!this.jest || vitestRunner.isRunning();
  private readonly writeSync = loadBuiltin('fs').writeSync;

  constructor(private readonly onlyReports: boolean) {}

  addHooks({ beforeEach, afterEach, afterAll }: GuardHooks): void {
    const failures = this;
    let usesTestContext = false;
    // These hooks declare no parameter. Mocha and Jest would take one for `done`, and Vitest for a list of fixtures.
    beforeEach(function () {
      // biome-ignore lint/complexity/noArguments: see above
      const context: TestContext | undefined = arguments[0];
      usesTestContext = !!context?.onTestFinished || !!(context?.after && context.signal);
      withoutFakes(() => failures.beginTest(usesTestContext ? context : undefined));
    });
    afterEach(function (this: unknown) {
      const error = usesTestContext ? undefined : withoutFakes(() => failures.endAnyTest());
      if (error && !failOnlyTheTest(this, error)) throw error;
    });
    const endFile = (): void => {
      const error = withoutFakes(() => this.endFile());
      if (error) throw error;
    };
    afterAll(function (this: unknown) {
      if (!runAfterOtherHooks(this, endFile)) endFile();
    });
  }

  isActive(): boolean {
    // In Jest, the file's own `afterAll` hooks run after ours.
    return !this.jest?.isEnvironmentTornDown?.();
  }

  endWithTest(allowance: Allowance): void {
    this.running.at(-1)?.allowances.push(allowance);
  }

  add(violation: Violation, isFromProject: boolean): boolean {
    // Mocha's reporters write their files after the last hook, from callbacks that do not identify them.
    if (this.hasLastHookRun && !isFromProject && mochaRunner.isRunning()) return false;
    if (this.onlyReports) {
      this.report(violation);
      return false;
    }
    const test = this.running.at(-1);
    const list = test && !this.areTestsOverlapping() ? test.violations : this.fileViolations;
    if (list.some(({ summary }) => summary === violation.summary)) return true;
    list.push(violation);
    if (list === this.fileViolations) this.failFileLate(violation);
    return true;
  }

  private areTestsOverlapping(): boolean {
    const name = this.running.at(-1)?.fullName;
    return this.running.slice(0, -1).some(({ fullName }) => !name?.startsWith(`${fullName} > `));
  }

  private beginTest(context: TestContext | undefined): void {
    this.hasLastHookRun = false;
    if (this.running.length === 0) restoreAll(this.expiring);
    const test: RunningTest = { fullName: context?.fullName, violations: [], allowances: [], hasOverlapped: false };
    this.running.push(test);
    if (this.areTestsOverlapping()) for (const other of this.running) other.hasOverlapped = true;
    if (!context) return;
    // Both runners skip the remaining `afterEach` hooks when one throws. The test's own hooks are safe from that.
    const end = (): void => {
      const error = withoutFakes(() => this.endTest(test));
      // If the test has failed already, node:test would drop our error.
      if (error && context.error) context.diagnostic?.(error.message);
      if (error) throw error;
    };
    const release = (): void => withoutFakes(() => this.releaseAllowances(test));
    if (context.onTestFinished) {
      // Vitest runs these in reverse order.
      context.onTestFinished(release);
      context.onTestFinished(end);
    } else {
      context.after?.(end);
      // The signal fires after the test's own `t.after` hooks, which may need its allowances.
      context.signal?.addEventListener('abort', release);
    }
  }

  /** The `afterEach` hook does not say which of several concurrent tests has ended. */
  private endAnyTest(): Error | undefined {
    const test = this.running.at(-1);
    if (!test) return undefined;
    if (test.hasOverlapped) this.fileViolations.push(...test.violations.splice(0));
    const error = this.endTest(test);
    // The file's own `afterEach` hooks may run after ours.
    this.expiring.push(...test.allowances);
    return error;
  }

  private endTest(test: RunningTest): Error | undefined {
    this.running.splice(this.running.indexOf(test), 1);
    return test.violations.length > 0 ? createSideEffectError(test.violations) : undefined;
  }

  /** If tests overlap, an allowance may belong to any of them, so it lasts until the last one has ended. */
  private releaseAllowances(test: RunningTest): void {
    const survivor = this.running.find(({ hasOverlapped }) => hasOverlapped);
    if (test.hasOverlapped && survivor) survivor.allowances.push(...test.allowances);
    else restoreAll(test.allowances);
  }

  private endFile(): Error | undefined {
    this.hasLastHookRun = true;
    restoreAll(this.expiring);
    this.printRules();
    return this.takeFileError();
  }

  private takeFileError(): Error | undefined {
    return this.fileViolations.length > 0 ? createSideEffectError(this.fileViolations.splice(0), FILE_NOTE) : undefined;
  }

  /** Makes sure that the run fails even if our `afterAll` hook has run already, or never runs. */
  private failFileLate(violation: Violation): void {
    if (this.isInWorker) {
      if (this.hasLastHookRun) nativeProcess.emit('uncaughtException', this.takeFileError() as Error);
      return;
    }
    if (this.hasLastHookRun) {
      // The process may be exiting already.
      this.print(`${createSideEffectError([violation], FILE_NOTE).stack}`);
      nativeProcess.exitCode ||= 1;
    }
    // Added last each time, since Mocha sets the exit code in a listener of its own.
    nativeProcess.off('exit', this.failAtExit).on('exit', this.failAtExit);
    nativeProcess
      .off('uncaughtExceptionMonitor', this.explainCrash)
      .once('uncaughtExceptionMonitor', this.explainCrash);
  }

  /** If the blocked call's own error is not caught, node:test may end the process without any hook or `exit` event. */
  private readonly explainCrash = (): void => {
    const error = this.fileViolations.length > 0 && createSideEffectError(this.fileViolations, FILE_NOTE);
    if (error) this.print(`${error.stack}`);
  };

  private readonly failAtExit = (): void => {
    const error = this.takeFileError();
    if (error && !this.hasLastHookRun) this.print(`${error.stack}`);
    if (error) nativeProcess.exitCode ||= 1;
  };

  private report(violation: Violation): void {
    if (this.reported.has(violation.summary)) return;
    this.reported.set(violation.summary, violation);
    this.hasUnprintedRules = true;
    this.print(formatViolation('fakethrough: a real side effect happened', violation));
    if (this.hasLastHookRun) this.printRules();
  }

  private printRules(): void {
    if (!this.hasUnprintedRules) return;
    this.hasUnprintedRules = false;
    this.print(`fakethrough: these rules would allow those effects: ${formatRules([...this.reported.values()])}`);
  }

  /** Writes to the descriptor, since a test may have faked `console`, and the process may be exiting. */
  private print(text: string): void {
    this.writeSync(2, `${text}\n`);
  }
}

function restoreAll(allowances: Allowance[]): void {
  for (const allowance of allowances.splice(0)) allowance.restore();
}
