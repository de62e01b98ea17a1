// Splits a source into tokens, in one pass and with no recursion. A pair of brackets is one token,
// unless its inside is asked for.

import { endOf, NEWLINE, Walker } from './walker.js';

export interface Token {
  readonly kind: 'name' | 'string' | 'literal' | 'mark';
  /**
   * Of a bracket, its first character.
   * Empty for a literal, and for a name after a dot: there `export` is no keyword.
   */
  readonly text: string;
  readonly start: number;
  readonly end: number;
  readonly afterNewline: boolean;
  /** It is first on its line, and what is before it may be a whole statement. */
  readonly mayStartStatement: boolean;
  /** Among the tokens inside brackets: it comes after a value, as the bracket of a call or an index does. */
  readonly followsValue: boolean;
  /** The index of the token that closes this bracket, if its inside was asked for. Else its own. */
  last: number;
}

/** Stands for whatever is past the last token. */
export const END: Token = {
  kind: 'mark',
  text: ';',
  start: 0,
  end: 0,
  afterNewline: true,
  mayStartStatement: true,
  followsValue: false,
  last: Infinity,
};

const SHEBANG = /\ufeff?#!.*/y;
const SPACE = /\s*/y;
const WORD = /(?:[\w$#]+|[^\0-\x7f\s]+|\\u\{\w+\}|\\u)+/y;
const NUMBER = /[\w.]+/y;
const MARK = /\.\.\.|=>|[=!]==?|\+\+|--|[-+*%&|^~!<>=?:;,.@]/y;

/** Throws a `SyntaxError` where the source makes no sense as tokens, or its brackets do not pair up. */
export function topLevelTokens(source: string, maxDepth: number): Token[] {
  return tokenize(source, maxDepth, false);
}

/** All the tokens of a pair of brackets that was read before, with positions from its start. */
export function tokensInside(source: string, { start, end }: Token): Token[] {
  return tokenize(source.slice(start, end), Infinity, true);
}

function tokenize(source: string, maxDepth: number, entersBrackets: boolean): Token[] {
  const walker = new Walker(source, maxDepth);
  const tokens: Token[] = [];
  const open: Token[] = [];
  let done = 0;
  let at = walker.noteComment(0, endOf(SHEBANG, source, 0));
  for (at = endOf(SPACE, source, at); at < source.length; at = endOf(SPACE, source, at)) {
    const start = at;
    const char = source[start] as string;
    if (char === '/' && (source[start + 1] === '/' || source[start + 1] === '*')) {
      at = walker.skip(start);
      continue;
    }
    const afterNewline = done < start && NEWLINE.test(source.slice(done, start));
    const mayStartStatement = afterNewline && (source[done - 1] === '}' || walker.endsValue(done));
    const followsValue = entersBrackets && (walker.endsValue(done) || tokens.at(-1)?.text === '*');
    const depth = open.length;
    let kind: Token['kind'] = 'mark';
    let text = char;
    at = endOf(WORD, source, start);
    if (at > start) {
      const isNumber = char >= '0' && char <= '9';
      if (isNumber) at = endOf(NUMBER, source, start);
      kind = isNumber || tokens.at(-1)?.text === '.' ? 'literal' : 'name';
      text = kind === 'name' ? source.slice(start, at) : '';
    } else if (entersBrackets && '([{'.includes(char)) {
      walker.open(at++);
    } else if (entersBrackets && char === '`') {
      // The code in a template's `${}` is entered like a bracket.
      at = walker.step(start);
    } else if (')]}'.includes(char)) {
      at = walker.step(start);
      if (walker.depth < depth) (open.pop() as Token).last = tokens.length;
      else text = ',';
    } else if ('([{`\'"/'.includes(char)) {
      at = walker.skip(start);
      if (char === '"' || char === "'") kind = 'string';
      else if (char === '/' && at > start + 1) kind = 'literal';
      if (kind !== 'mark') text = kind === 'string' ? source.slice(start, at) : '';
    } else {
      at = endOf(MARK, source, start);
      if (at === start) throw walker.unreadable(start, 'a character belongs to no token');
      text = source.slice(start, at);
    }
    const token = { kind, text, start, end: at, afterNewline, mayStartStatement, followsValue, last: tokens.length };
    if (entersBrackets && walker.depth > depth) open.push(token);
    tokens.push(token);
    done = at;
  }
  return tokens;
}
