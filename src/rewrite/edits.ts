// Changes to a source that leave every other token where it is.

import type { Outline, Unnamed } from './outline.js';

/** The variable given to a default export that has none. `let default$$=` is as wide as `export default`. */
export const DEFAULT = 'default$$';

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
export function unlock(source: string, outline: Outline, exported: Set<string>, inner: string[]): Edit[] {
  const startsOf = (names: Iterable<string>): number[] =>
    [...names].flatMap((name) => outline.variables.get(name)?.constant?.start ?? []);
  const wanted = startsOf(inner);
  const kept = new Set(wanted.length > 0 ? startsOf(assignedConstants(source, outline)) : []);
  const starts = new Set([...startsOf(exported), ...wanted.filter((start) => !kept.has(start))]);
  return [...starts].map((start) => ({ start, end: start + 'const'.length, text: 'let  ' }));
}

const DECLARED_OR_ASSIGNED =
  /(?<![\w$.#])(?:(let|var|const)\s+([\w$]+)|([\w$]+)\s*(?:[-+*/%|&?]{0,2}=(?![=>])|\+\+|--))/g;

/** The constants that seem to be assigned to: their name is, and no inner `let` or `var` has that name. */
function assignedConstants(source: string, { variables }: Outline): string[] {
  const assigned = new Set<string>();
  const shadowed = new Set<string | undefined>();
  for (const { 1: keyword, 2: declared, 3: name, index } of source.matchAll(DECLARED_OR_ASSIGNED)) {
    if (keyword && keyword !== 'const') shadowed.add(declared);
    const declaration = name === undefined ? undefined : variables.get(name)?.constant;
    if (declaration && (index < declaration.start || index > declaration.end)) assigned.add(name as string);
  }
  return [...assigned].filter((name) => !shadowed.has(name));
}
