// One call of `guard`: judges each effect by the rules, and finds out who caused those that are not allowed.

import { withoutFakes } from '../base/without-fakes.js';
import { nativeProcess } from '../hosts/runtime/native.js';
import { type Caller, captureCaller, formatCallerLine } from './caller.js';
import type { Effect, FindEffects, Listener } from './effect.js';
import { type Folders, isInside } from './folders.js';
import { createViolation, type Violation } from './messages.js';
import { RuleMatcher, type Rules } from './rules.js';

/** The rules of one call of `allow`. */
export interface Allowance {
  readonly rules: Rules;
  /** False for code outside the isolate that it was made in. */
  isVisible(): boolean;
  restore(): void;
}

/** Decides what a violation means for the test run. */
export interface ViolationHandler {
  /** False once the test file is over. */
  isActive(): boolean;
  /** Returns true if the effect must be blocked. `isFromProject` is false if only packages and Node are on the stack. */
  add(violation: Violation, isFromProject: boolean): boolean;
  /** Ends the allowance with the running test, if there is one. */
  endWithTest(allowance: Allowance): void;
}

/** How many callers of delayed functions, such as `fs.rm` and `fetch`, are remembered. */
const MAX_NOTES = 200;

export class Session implements Listener {
  readonly allowances: Set<Allowance> = new Set();
  private readonly matcher: RuleMatcher;
  /**
   * Recent calls of functions like `fs.rm`, newest first. Their effect happens in a later callback, when the caller is no
   * longer on the stack, so each note keeps that caller.
   */
  private readonly notes: { effect: Effect; caller: Caller }[] = [];
  private hasWarned = false;

  constructor(
    private readonly rules: Rules,
    private readonly folders: Folders,
    readonly violationHandler: ViolationHandler,
  ) {
    this.matcher = new RuleMatcher(folders);
  }

  shouldBlock(findEffects: FindEffects): boolean {
    return withoutFakes(() => {
      const effects = this.findForbidden(findEffects);
      if (effects.length === 0) return false;
      // Reading the stack is slow, so it happens only for an effect that no rule allows.
      const current = captureCaller();
      return effects.filter((effect) => this.judge(effect, current)).length > 0;
    });
  }

  noteCaller(name: string, findEffects: FindEffects): void {
    withoutFakes(() => {
      for (const effect of this.findForbidden(findEffects)) this.notes.unshift({ effect, caller: captureCaller(name) });
      this.notes.splice(MAX_NOTES);
    });
  }

  noteUncheckedWrite(): void {
    withoutFakes(() => {
      if (this.hasWarned || this.rules.write === true || !this.violationHandler.isActive()) return;
      const caller = captureCaller();
      if (caller.isTool || !caller.hasProjectFrame) return;
      this.hasWarned = true;
      const line = formatCallerLine(caller.getFrames(), this.folders.project);
      const reason = 'On this version of Node, it cannot see the path if fs.writeFile was captured before guard().';
      const fix = 'Call guard() before you load graceful-fs, fs-extra or other code that captures it.';
      const message = `The guard could not check a write from ${line}, so that write has happened. ${reason} ${fix}`;
      nativeProcess.emitWarning(message, 'FakerWarning', 'UNCHECKED_WRITE');
    });
  }

  private findForbidden(findEffects: FindEffects): Effect[] {
    if (!this.violationHandler.isActive()) return [];
    const visible = [...this.allowances].filter((allowance) => allowance.isVisible());
    const ruleSets = [this.rules, ...visible.map(({ rules }) => rules)];
    return findEffects().filter((effect) => !this.matcher.isAllowed(effect, ruleSets));
  }

  private judge(effect: Effect, current: Caller): boolean {
    const notes = this.notes.filter((note) => leadsTo(note.effect, effect));
    const note = notes.find(({ caller }) => caller.hasProjectFrame || caller.isTool) ?? notes[0];
    const caller = note && !current.isDirect ? note.caller : current;
    if (caller.isTool) return false;
    // Connecting to a host name is blocked at its DNS lookup, which has no port. The note has the host and the port.
    const described = note && effect.kind === 'connect' ? note.effect : effect;
    return this.violationHandler.add(createViolation(described, caller, this.folders.project), caller.hasProjectFrame);
  }
}

/** True if the call that was noted earlier may be the cause of `later`. */
function leadsTo(noted: Effect, later: Effect): boolean {
  if (noted.kind === 'write' && later.kind === 'write') {
    // `cp` may first create the parent folders of its destination.
    return isInside(later.path, noted.path) || (later.action === 'create' && isInside(noted.path, later.path));
  }
  if (noted.kind !== 'connect' || later.kind !== 'connect') return false;
  return noted.host === later.host && (later.port === undefined || noted.port === later.port);
}
