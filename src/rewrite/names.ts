// The names inside a pair of brackets: a list of imports or exports, or a pattern.

import { END, type Token, tokensInside } from './tokens.js';

export function unquoted(spelling: string): string {
  return /^['"]/.test(spelling) ? spelling.slice(1, -1) : spelling;
}

/** The entries of a list like `{ a, b as c }`. */
export function readNames(source: string, list: Token): { name: string; alias: string }[] {
  const inside = source.slice(list.start + 1, list.end - 1);
  // A bundle lists hundreds of names. Unless there are comments or strings among them, they need no tokens.
  const entries = /^[\w$\s,]*$/.test(inside)
    ? inside.split(',').map((entry) => entry.match(/\S+/g) ?? [])
    : wordsByEntry(source, list);
  // `a` and `a as b` are values. With `type` in front they have an even number of words.
  return entries
    .filter(({ length }) => length % 2 === 1)
    .map((words) => ({ name: words[0] as string, alias: words.at(-1) as string }));
}

function wordsByEntry(source: string, list: Token): string[][] {
  const entries: string[][] = [[]];
  for (const { text } of tokensInside(source, list).slice(1, -1)) {
    if (text === ',') entries.push([]);
    else entries.at(-1)?.push(text);
  }
  return entries;
}

/** Every name in a pattern is a variable, except in a key or in a default value. */
export function readPattern(tokens: Token[], names: string[]): void {
  const at = (index: number): Token => tokens[index] ?? END;
  for (let index = 1; index < tokens.length; ) {
    const { kind, text, last } = at(index);
    if (text === '=') {
      while (![',', '}', ']', ';'].includes(at(index).text)) index = at(index).last + 1;
    } else if (at(last + 1).text === ':') index = last + 1;
    else {
      if (kind === 'name') names.push(text);
      index++;
    }
  }
}
