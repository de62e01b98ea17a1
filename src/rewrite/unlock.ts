// The edits that make a module's top-level bindings assignable.

import { DEFAULT, type Edit } from './edits.js';
import type { Outline, UnnamedDefault } from './outline.js';
import { findAssignedNames } from './reassigned-constants.js';

/**
 * Names an anonymous default export. A function stays a declaration, so that it is still hoisted in an import cycle.
 */
export function nameDefault(source: string, { start, end, keyword }: UnnamedDefault): Edit {
  const head = keyword ? `${keyword} ${DEFAULT}` : `let ${DEFAULT}=`;
  const blank = source.slice(start, end).replace(/./g, ' ');
  return { start, end, text: head + blank.replace(new RegExp(`^ {0,${head.length}}`), '') };
}

/** Turns `const` into `let` for these variables. A private constant that the source assigns to must still throw. */
export function unlockConstants(
  source: string,
  { variables }: Outline,
  always: string[],
  privateNames: string[],
): Edit[] {
  const getDeclarationStarts = (names: Iterable<string>): Set<number> =>
    new Set([...names].flatMap((name) => (variables.get(name)?.isConstant ? (variables.get(name)?.start ?? []) : [])));
  const unlockedStarts = getDeclarationStarts(privateNames);
  // One `const` may declare several names, and the source may assign to any of them.
  const sharingNames = [...variables].flatMap(([name, { start }]) => (unlockedStarts.has(start) ? name : []));
  if (sharingNames.length > 0)
    for (const start of getDeclarationStarts(findAssignedNames(source, sharingNames))) unlockedStarts.delete(start);
  return [...new Set([...getDeclarationStarts(always), ...unlockedStarts])].map((start) => ({
    start,
    end: start + 'const'.length,
    text: 'let  ',
  }));
}
