// Fails the whole file for an effect that no single test can be blamed for. Usually our `afterAll` hook throws the error.
// This file also covers the runs in which that hook has run already, or never runs.

import { getJestObject } from '../hosts/runners/jest.js';
import { vitestRunner } from '../hosts/runners/vitest.js';
import { nativeProcess } from '../hosts/runtime/native.js';
import { addIfNew, createSideEffectError, type Violation } from './messages.js';
import { createPrinter } from './print.js';

const FILE_NOTE = 'This happened outside a test, or while several tests were running, so the whole file fails.';

export class FileFailure {
  private readonly violations: Violation[] = [];
  private readonly printed = new WeakSet<Violation>();
  /** These two runners ignore the exit code of a worker, but fail the run for an uncaught exception. */
  private readonly isInWorker = !!getJestObject() || vitestRunner.isRunning();
  private readonly print = createPrinter();

  add(violation: Violation, hasLastHookRun: boolean): void {
    if (!addIfNew(this.violations, violation)) return;
    if (this.isInWorker) {
      if (hasLastHookRun) nativeProcess.emit('uncaughtException', this.takeError() as Error);
      return;
    }
    // The process may be exiting already.
    if (hasLastHookRun) this.failProcess();
    // The listener is added last each time, since Mocha sets the exit code in a listener of its own.
    nativeProcess.off('exit', this.failProcess).on('exit', this.failProcess);
    // If nothing catches the blocked call's error, node:test may end the process without any hook or `exit` event.
    nativeProcess.off('uncaughtExceptionMonitor', this.printNew).once('uncaughtExceptionMonitor', this.printNew);
  }

  /** Returns the error for the violations so far, and forgets them. The caller must give it to the runner. */
  takeError(): Error | undefined {
    return this.violations.length > 0 ? createSideEffectError(this.violations.splice(0), FILE_NOTE) : undefined;
  }

  private readonly failProcess = (): void => {
    this.printNew();
    if (this.violations.length > 0) nativeProcess.exitCode ||= 1;
  };

  private readonly printNew = (): void => {
    const unprinted = this.violations.filter((violation) => !this.printed.has(violation));
    for (const violation of unprinted) this.printed.add(violation);
    if (unprinted.length > 0) this.print(`${createSideEffectError(unprinted, FILE_NOTE).stack}`);
  };
}
