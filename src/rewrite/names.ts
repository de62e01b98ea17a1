// Reads the names inside a pair of brackets: an import list, an export list or a destructuring pattern.

import { decodeEscapes, END, type Token, tokensInside } from './tokens.js';

export function unquote(spelling: string): string {
  return /^['"]/.test(spelling) ? decodeEscapes(spelling.slice(1, -1)) : spelling;
}

/** The entries of a list like `{ a, b as c }`. */
export function readNames(source: string, list: Token): { name: string; alias: string }[] {
  const inside = source.slice(list.start + 1, list.end - 1);
  // A bundle can list hundreds of names. Splitting the text is faster, and is safe if it has no comments or strings.
  const entries = /^[\w$\s,]*$/.test(inside)
    ? inside.split(',').map((entry) => entry.match(/\S+/g) ?? [])
    : listWordsByEntry(source, list);
  // `a` and `a as b` have an odd number of words. `type a` and `type a as b` have an even number.
  return entries
    .filter(({ length }) => length % 2 === 1)
    .map((words) => ({ name: words[0] as string, alias: words.at(-1) as string }));
}

function listWordsByEntry(source: string, list: Token): string[][] {
  const entries: string[][] = [[]];
  for (const { text } of tokensInside(source, list).slice(1, -1)) {
    if (text === ',') entries.push([]);
    else entries.at(-1)?.push(text);
  }
  return entries;
}

/**
 * Returns the variables declared by the pattern or parameter list at `open`. It skips keys, types, default values and
 * property accesses like `a.b`.
 */
export function readPattern(tokens: Token[], open: number): Token[] {
  const at = (index: number): Token => tokens[index] ?? END;
  const names: Token[] = [];
  const openBrackets = [at(open)];
  for (let index = open + 1; index < Math.min(at(open).last, tokens.length); ) {
    const token = at(index);
    while ((openBrackets.at(-1) as Token).last < index) openBrackets.pop();
    const inObject = openBrackets.at(-1)?.text === '{';
    const isPropertyAccess = token.kind === 'name' && /^[.[]$/.test(at(index + 1).text);
    if (token.text === '=' || isPropertyAccess || (token.text === ':' && !inObject)) {
      while (!/^[,;)\]}]$/.test(at(index).text)) index = at(index).last + 1;
    } else if (inObject && at(token.last + 1).text === ':') index = token.last + 1;
    else {
      if (token.kind === 'name') names.push(token);
      if (token.last > index) openBrackets.push(token);
      index++;
    }
  }
  return names;
}
