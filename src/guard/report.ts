// The option `report`: prints each distinct effect once, and the rules that would allow them all.

import { formatRules, formatViolation, type Violation } from './messages.js';
import { createPrinter } from './print.js';

export class Report {
  private readonly bySummary = new Map<string, Violation>();
  private hasUnprintedRules = false;
  private readonly print = createPrinter();

  add(violation: Violation): void {
    if (this.bySummary.has(violation.summary)) return;
    this.bySummary.set(violation.summary, violation);
    this.hasUnprintedRules = true;
    this.print(formatViolation('fakethrough: a real side effect happened', violation));
  }

  printRules(): void {
    if (!this.hasUnprintedRules) return;
    this.hasUnprintedRules = false;
    this.print(`fakethrough: these rules would allow those effects: ${formatRules([...this.bySummary.values()])}`);
  }
}
