// Bun gives a plugin raw JSX, whose text the scanner would mistake for strings and regular expressions.
// So we blank it out.

import type { Edit } from '../../rewrite/edits.js';
import { applyEdits } from '../../rewrite/edits.js';
import { MAX_DEPTH } from '../../rewrite/rewrite.js';
import { matchEnd, Walker } from '../../rewrite/walker.js';

const CODE = /[^'"`/()[\]{}<]*/y;
const TAG_NAME = /<\/?\s*[\w$.:\-\x80-\uffff]*(?:<(?:[^<>]|<[^<>]*>)*>)?/y;
const ATTRIBUTES = /(?:[\s\w$:=\-\x80-\uffff]+|"[^"]*"|'[^']*'|\/\/.*|\/\*[^*]*\*+(?:[^/*][^*]*\*+)*\/)*/y;
const TEXT = /[^<>{}]*/y;

/** Replaces each JSX element with an empty array of the same width. Throws if the rest of the source cannot be read. */
export function blankOutJsx(source: string): string {
  const walker = new Walker(source, MAX_DEPTH);
  const blanks: Edit[] = [];

  /** Returns the position after the current bracket closes, or the end of the source. */
  function skipCode(start: number, onElement?: (start: number, end: number) => void): number {
    const { depth } = walker;
    let at = start;
    while (walker.depth >= depth) {
      at = matchEnd(CODE, source, at);
      if (at >= source.length) break;
      const end = source[at] === '<' && !walker.endsValue(walker.codeBefore(at)) ? endOfElement(at) : undefined;
      if (end) onElement?.(at, end);
      at = end ?? walker.step(at);
    }
    return at;
  }

  function skipWithExpressions(pattern: RegExp, start: number): number {
    let at = matchEnd(pattern, source, start);
    while (source[at] === '{') at = matchEnd(pattern, source, skipCode(walker.step(at)));
    return at;
  }

  /** Returns `undefined` if the `<` turns out to begin type parameters. */
  function endOfElement(start: number): number | undefined {
    for (let at = start, open = 0; source[at] === '<'; at = skipWithExpressions(TEXT, at)) {
      const isClosing = source[at + 1] === '/';
      at = skipWithExpressions(ATTRIBUTES, matchEnd(TAG_NAME, source, at));
      if (source[at] === '/') at++;
      else open += isClosing ? -1 : 1;
      if (source[at++] !== '>') break;
      if (open <= 0) return at;
    }
    return undefined;
  }

  skipCode(matchEnd(/#!.*/y, source, 0), (start, end) =>
    blanks.push({ start, end, text: `[${' '.repeat(end - start - 2)}]` }),
  );
  return applyEdits(source, blanks);
}
