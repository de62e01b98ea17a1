// Describes a side effect, and the rule that would allow it.

import { setStackFrames } from '../base/call-site.js';
import { FakerError } from '../base/errors.js';
import { loadBuiltin } from '../hosts/runtime/native.js';
import { type Caller, formatCallerLine } from './caller.js';
import { formatCommand, getProgramName, listCommands } from './commands.js';
import type { ConnectEffect, Effect } from './effect.js';
import { isInside, toPortablePath } from './folders.js';

/** An effect that no rule allows. */
export interface Violation {
  readonly kind: Effect['kind'];
  /** What the call would do, like "delete /home/ada/notes.txt". */
  readonly summary: string;
  /** The lines that say who made the call, and why fakes did not handle it. */
  readonly details: string[];
  /** The rule entries that would allow it. */
  readonly entries: (string | number)[];
  readonly frames: string[];
}

const MAX_SHOWN = 5;

function formatTarget({ host, port }: ConnectEffect): string {
  if (port === undefined) return host;
  return `${host.includes(':') ? `[${host}]` : host}:${port}`;
}

export function summarize(effect: Effect): string {
  if (effect.kind === 'write') return `${effect.action} ${effect.path.replace(/^\\\\\?\\/, '')}`;
  if (effect.kind === 'spawn') return `run ${formatCommand(effect.words)}`;
  return effect.kind === 'signal' ? `signal process ${effect.pid}` : `${effect.action} ${formatTarget(effect)}`;
}

function suggestEntries(effect: Effect, project: string): (string | number)[] {
  if (effect.kind === 'signal') return [effect.pid];
  if (effect.kind === 'connect') return [formatTarget(effect)];
  if (effect.kind === 'spawn') {
    const programs = listCommands(effect.words)?.map(([program]) => getProgramName(program as string));
    return programs ? [...new Set(programs)] : [formatCommand(effect.words)];
  }
  const { dirname, relative } = loadBuiltin('path');
  const path = toPortablePath(effect.path);
  const folder = dirname(path);
  // Suggest the folder, unless that would allow all of the project or of the home folder.
  const isTooWide = [project, loadBuiltin('os').homedir()].some((wide) => isInside(wide, folder));
  // A new folder is suggested as it is, unless it comes from `mkdtemp` and so has no fixed name.
  const entry = (isTooWide || effect.action === 'create') && !path.endsWith('XXXXXX') ? path : folder;
  return [isInside(entry, project) ? toPortablePath(relative(project, entry)) || '.' : entry];
}

export function createViolation(effect: Effect, caller: Caller, project: string): Violation {
  const frames = caller.getFrames();
  const line = formatCallerLine(frames, project) ?? 'a callback, whose caller is no longer on the stack';
  const details = [`from ${line}`, ...caller.reasons];
  return { kind: effect.kind, summary: summarize(effect), details, entries: suggestEntries(effect, project), frames };
}

/** A loop may try the same effect many times, but it is listed once. Returns false if the list has it already. */
export function addIfNew(list: Violation[], violation: Violation): boolean {
  const isNew = !list.some(({ summary }) => summary === violation.summary);
  if (isNew) list.push(violation);
  return isNew;
}

/** Returns the rules that would allow all these effects, as code. */
export function formatRules(violations: Violation[]): string {
  const quote = (entry: string | number): string => loadBuiltin('util').inspect(entry, { breakLength: Infinity });
  const rules = [...new Set(violations.map(({ kind }) => kind))].map((kind) => {
    const entries = violations.flatMap((violation) => (violation.kind === kind ? violation.entries : []));
    return `${kind}: [${[...new Set(entries)].map(quote).join(', ')}]`;
  });
  return `{ ${rules.join(', ')} }`;
}

export function formatViolation(heading: string, { summary, details }: Violation): string {
  return [`${heading}: ${summary}`, ...details].join('\n  ');
}

/** `note` says why the error fails the file and not a test. */
export function createSideEffectError(violations: Violation[], note?: string): FakerError {
  const blocks = violations.slice(0, MAX_SHOWN).map((one) => formatViolation('Blocked a real side effect', one));
  if (violations.length > MAX_SHOWN) blocks.push(`Blocked ${violations.length - MAX_SHOWN} more side effects`);
  const advice = violations.length > 1 ? 'Fake the calls, or allow them with' : 'Fake the call, or allow it with';
  const lines = [blocks.join('\n'), `${advice} allow(${formatRules(violations)})`, ...(note ? [note] : [])];
  const error = setStackFrames(
    new FakerError('SIDE_EFFECT', lines.join('\n  ')),
    violations[0]?.frames.slice(0, 10) ?? [],
  );
  error.stack = `${error.stack?.replace('FakerError:', 'FakerError [SIDE_EFFECT]:')}`;
  return error;
}
