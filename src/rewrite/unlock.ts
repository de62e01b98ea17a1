// The edits that make a module's top-level bindings assignable.

import { DEFAULT, type Edit } from './edits.js';
import type { Outline, Unnamed } from './outline.js';
import { findAssignedNames } from './reassigned-constants.js';

/**
 * Names an anonymous default export. A function stays a declaration, so that it is still hoisted in an import cycle.
 */
export function nameDefault(source: string, { start, end, keyword }: Unnamed): Edit {
  const head = keyword ? `${keyword} ${DEFAULT}` : `let ${DEFAULT}=`;
  const blank = source.slice(start, end).replace(/./g, ' ');
  return { start, end, text: head + blank.replace(new RegExp(`^ {0,${head.length}}`), '') };
}

/** Turns `const` into `let` for these variables. A private constant that the source assigns to must still throw. */
export function unlockConstants(source: string, { variables }: Outline, always: string[], inner: string[]): Edit[] {
  const startsOf = (names: Iterable<string>): Set<number> =>
    new Set([...names].flatMap((name) => (variables.get(name)?.isConstant ? (variables.get(name)?.start ?? []) : [])));
  const wanted = startsOf(inner);
  // One `const` may declare several names, and the source may assign to any of them.
  const atRisk = [...variables].flatMap(([name, { start }]) => (wanted.has(start) ? name : []));
  if (atRisk.length > 0) for (const start of startsOf(findAssignedNames(source, atRisk))) wanted.delete(start);
  return [...new Set([...startsOf(always), ...wanted])].map((start) => ({
    start,
    end: start + 'const'.length,
    text: 'let  ',
  }));
}
