// Splits a source into tokens, in one pass and with no recursion. A pair of brackets is one token,
// unless its inside is asked for.

import { matchEnd, NEWLINE, Walker } from './walker.js';

export interface Token {
  readonly kind: 'name' | 'string' | 'literal' | 'mark';
  /**
   * For a bracket, this is its first character. It is empty for a literal and for a name after a dot, so that
   * `a.export` is not mistaken for a keyword.
   */
  readonly text: string;
  readonly start: number;
  readonly end: number;
  readonly afterNewline: boolean;
  /** True if the token is first on its line, and the code before it may be a complete statement. */
  readonly mayStartStatement: boolean;
  /** True if the token follows a value, like the bracket of a call or an index. It is set only by `tokensInside`. */
  readonly followsValue: boolean;
  /** For an opening bracket from `tokensInside`, the index of its closing token. Otherwise the token's own index. */
  last: number;
}

type TokenText = Pick<Token, 'kind' | 'text' | 'end'>;

/** The token that is returned for any index past the end. */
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

/** Throws a `SyntaxError` if the source has an invalid token or unbalanced brackets. */
export function tokenizeTopLevel(source: string, maxDepth: number): Token[] {
  return new Tokenizer(source, maxDepth, false).tokens;
}

/** Returns all the tokens inside a pair of brackets. Their positions are relative to the opening bracket. */
export function tokensInside(source: string, { start, end }: Token): Token[] {
  return new Tokenizer(source.slice(start, end), Infinity, true).tokens;
}

/** Returns every token of a source, or none if it cannot be parsed. */
export function tokenize(source: string): Token[] {
  try {
    return new Tokenizer(source, Infinity, true).tokens;
  } catch {
    return [];
  }
}

const ESCAPE = /\\(?:u\{(\w+)\}|u(\w{4})|x(\w{2})|(\r\n|.))/gs;
const ESCAPED: Record<string, string> = { 0: '\0', b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v' };

/** Decodes the escape sequences in a name or in the contents of a string. */
export function decodeEscapes(spelling: string): string {
  if (!spelling.includes('\\')) return spelling;
  return spelling.replace(ESCAPE, (whole, long, short, byte, char) => {
    if (char) return NEWLINE.test(char) ? '' : (ESCAPED[char] ?? char);
    const code = Number(`0x${long ?? short ?? byte}`);
    return code <= 0x10ffff ? String.fromCodePoint(code) : whole;
  });
}

class Tokenizer {
  readonly tokens: Token[] = [];
  private readonly walker: Walker;
  /** The brackets that are still open. */
  private readonly open: Token[] = [];

  constructor(
    private readonly source: string,
    maxDepth: number,
    private readonly entersBrackets: boolean,
  ) {
    this.walker = new Walker(source, maxDepth);
    let at = this.walker.noteComment(0, matchEnd(SHEBANG, source, 0));
    for (at = matchEnd(SPACE, source, at); at < source.length; at = matchEnd(SPACE, source, at)) {
      const isComment = source[at] === '/' && (source[at + 1] === '/' || source[at + 1] === '*');
      at = isComment ? this.walker.skip(at) : this.add(at);
    }
  }

  /** Adds the token at `start`, and returns its end. */
  private add(start: number): number {
    const { source, tokens, walker, open } = this;
    const previous = tokens[tokens.length - 1];
    const done = previous?.end ?? 0;
    const afterNewline = done < start && NEWLINE.test(source.slice(done, start));
    const mayStartStatement = afterNewline && (source[done - 1] === '}' || walker.endsValue(done));
    const followsValue = this.entersBrackets && (walker.endsValue(done) || previous?.text === '*');
    const { kind, text, end } = this.readWord(start, previous) ?? this.readEnclosed(start) ?? this.readMark(start);
    const token = { kind, text, start, end, afterNewline, mayStartStatement, followsValue, last: tokens.length };
    if (walker.depth > open.length) open.push(token);
    tokens.push(token);
    return end;
  }

  /** Reads a name or a number. */
  private readWord(start: number, previous: Token | undefined): TokenText | undefined {
    const { source } = this;
    const end = matchEnd(WORD, source, start);
    if (end === start) return undefined;
    const char = source[start] as string;
    if (char >= '0' && char <= '9') return { kind: 'literal', text: '', end: matchEnd(NUMBER, source, start) };
    if (previous?.text === '.') return { kind: 'literal', text: '', end };
    return { kind: 'name', text: decodeEscapes(source.slice(start, end)), end };
  }

  /** Reads a bracket, a string, a template, a regular expression or a division sign. */
  private readEnclosed(start: number): TokenText | undefined {
    const { source, walker, open } = this;
    const char = source[start] as string;
    if (')]}'.includes(char)) {
      const end = walker.step(start);
      // Between two `${}` of a template, the template's bracket stays open.
      if (walker.depth === open.length) return { kind: 'mark', text: ',', end };
      (open.pop() as Token).last = this.tokens.length;
      return { kind: 'mark', text: char, end };
    }
    if ('([{`'.includes(char))
      return { kind: 'mark', text: char, end: this.entersBrackets ? walker.step(start) : walker.skip(start) };
    if (!`'"/`.includes(char)) return undefined;
    const end = walker.skip(start);
    if (char !== '/') return { kind: 'string', text: source.slice(start, end), end };
    return end > start + 1 ? { kind: 'literal', text: '', end } : { kind: 'mark', text: char, end };
  }

  private readMark(start: number): TokenText {
    const end = matchEnd(MARK, this.source, start);
    if (end === start) throw this.walker.unreadable(start, 'an unexpected character');
    return { kind: 'mark', text: this.source.slice(start, end), end };
  }
}
