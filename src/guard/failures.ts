// Fails the test, or the file, in which an effect was blocked. The code under test cannot prevent that with a `catch`.

import { withoutFakes } from '../base/without-fakes.js';
import { getJestObject } from '../hosts/runners/jest.js';
import { failOnlyTheTest, mochaRunner, runAfterOtherHooks } from '../hosts/runners/mocha.js';
import type { AddHook } from '../hosts/runners/test-hooks.js';
import { FileFailure } from './file-failure.js';
import { addIfNew, createSideEffectError, type Violation } from './messages.js';
import { Report } from './report.js';
import type { Allowance, ViolationHandler } from './session.js';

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

export class Failures implements ViolationHandler {
  private readonly running: RunningTest[] = [];
  private readonly file = new FileFailure();
  private readonly report: Report | undefined;
  /** The allowances of finished tests, which hooks that run after ours may still need. */
  private readonly expiring: Allowance[] = [];
  private hasLastHookRun = false;
  private readonly jest = getJestObject();

  constructor(onlyReports: boolean) {
    this.report = onlyReports ? new Report() : undefined;
  }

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
    if (this.report) {
      this.report.add(violation);
      if (this.hasLastHookRun) this.report.printRules();
      return false;
    }
    const test = this.running.at(-1);
    if (test && !this.areTestsOverlapping()) addIfNew(test.violations, violation);
    else this.file.add(violation, this.hasLastHookRun);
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
    if (test.hasOverlapped) for (const violation of test.violations.splice(0)) this.file.add(violation, false);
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
    this.report?.printRules();
    return this.file.takeError();
  }
}

function restoreAll(allowances: Allowance[]): void {
  for (const allowance of allowances.splice(0)) allowance.restore();
}
