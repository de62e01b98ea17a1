// Changes to a source that leave every other token where it is.

import { assignedAmong } from './assigned.js';
import type { Outline, Unnamed } from './outline.js';

/** The variable given to a default export that has none. `let default$$=` is as wide as `export default`. */
export const DEFAULT = 'default$$';

/** The one way in which a name, a path or any other text is written into code. */
export const literal: (value: unknown) => string = JSON.stringify;

export interface Edit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

export function edit(source: string, edits: Edit[]): string {
  let result = '';
  let done = 0;
  for (const { start, end, text } of edits.sort((one, other) => one.start - other.start)) {
    result += source.slice(done, start) + text;
    done = end;
  }
  return result + source.slice(done);
}

/** A function stays a declaration, so that it is still hoisted for the modules of a cycle. */
export function nameDefault(source: string, { start, end, keyword }: Unnamed): Edit {
  const head = keyword ? `${keyword} ${DEFAULT}` : `let ${DEFAULT}=`;
  const blank = source.slice(start, end).replace(/./g, ' ');
  return { start, end, text: head + blank.replace(new RegExp(`^ {0,${head.length}}`), '') };
}

/** Turns the `const` of these variables into `let`. A private one that the source assigns to must go on throwing. */
export function unlock(source: string, { variables }: Outline, always: string[], inner: string[]): Edit[] {
  const startsOf = (names: Iterable<string>): Set<number> =>
    new Set([...names].flatMap((name) => (variables.get(name)?.isConstant ? (variables.get(name)?.start ?? []) : [])));
  const wanted = startsOf(inner);
  // One `const` may declare several names, of which any may be assigned to.
  const atRisk = [...variables].flatMap(([name, { start }]) => (wanted.has(start) ? name : []));
  if (atRisk.length > 0) for (const start of startsOf(assignedAmong(source, atRisk))) wanted.delete(start);
  return [...new Set([...startsOf(always), ...wanted])].map((start) => ({
    start,
    end: start + 'const'.length,
    text: 'let  ',
  }));
}
