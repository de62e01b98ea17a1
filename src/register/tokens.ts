// Splits JavaScript or TypeScript into tokens, in one pass and with no recursion. It knows just
// enough grammar to tell a regular expression from a division, and so code from text.

export interface Token {
  readonly kind: 'name' | 'property' | 'string' | 'literal' | 'mark';
  /** Empty for a literal. */
  readonly text: string;
  readonly start: number;
  readonly end: number;
  readonly afterNewline: boolean;
  /** Whether an operator may follow, so that a slash would divide. */
  endsValue: boolean;
  /** The index of the token that closes this bracket. For any other token, its own index. */
  last: number;
}

const words = (list: string): Set<string> => new Set(list.split(' '));
const BEFORE_VALUE = words(
  'await break case continue debugger default delete do else extends in instanceof new return throw typeof void yield',
);
const BEFORE_CONDITION = words('if while for with');
const BEFORE_BLOCK = words('; { } ) => : > do else');
const CLOSERS: Record<string, string> = { '(': ')', '[': ']', '{': '}', '${': '}' };

const SPACE = /\s+/y;
const NEWLINE = /[\n\r\u2028\u2029]/;
const REST_OF_LINE = /.*/y;
const NUMBER = /\d[\w.]*/y;
const NAME = /(?:[\w$#]+|[^\0-\x7f\s]+|\\u\{\w+\}|\\u)+/y;
const MARK = /\.\.\.|=>|[=!]==?|\+\+|--|[-+*/%&|^~!<>=?:;,.@()[\]{}]/y;

function endOf(pattern: RegExp, source: string, start: number): number {
  pattern.lastIndex = start;
  return pattern.test(source) ? pattern.lastIndex : start;
}

function unreadable(source: string, at: number, what: string): SyntaxError {
  return new SyntaxError(`${what} on line ${source.slice(0, at).split('\n').length}`);
}

/** The end of a string, a regular expression, or a piece of a template up to its next `${`. */
function endOfQuoted(source: string, start: number, quote: string): number {
  let inClass = false;
  for (let at = start + 1; at < source.length; at++) {
    const char = source[at];
    if (char === '\\') at += source.startsWith('\r\n', at + 1) ? 2 : 1;
    else if (char === quote && !inClass) return at + 1;
    else if (quote === '`') {
      if (char === '$' && source[at + 1] === '{') return at + 2;
    } else if (char === '\n' || char === '\r') break;
    else if (quote === '/' && (char === '[' || char === ']')) inClass = char === '[';
  }
  throw unreadable(source, start, 'a string, template or regular expression does not end');
}

/** Skips white space and comments. */
function endOfGap(source: string, start: number): number {
  for (let at = endOf(SPACE, source, start); ; at = endOf(SPACE, source, at)) {
    if (source.startsWith('//', at) || (start === 0 && source.startsWith('#!', at)))
      at = endOf(REST_OF_LINE, source, at);
    else if (source.startsWith('/*', at)) {
      const end = source.indexOf('*/', at + 2);
      if (end < 0) throw unreadable(source, at, 'a comment does not end');
      at = end + 2;
    } else return at;
  }
}

/** Throws a `SyntaxError` where the source makes no sense as tokens, or its brackets do not pair up. */
export function tokenize(source: string): Token[] {
  const tokens: Token[] = [];
  /** The open brackets, and for each whether its closer will end a value. */
  const open: { token: Token; yieldsValue: boolean; isLoop: boolean }[] = [];
  let previous: Token | undefined;

  for (let start = endOfGap(source, 0); start < source.length; start = endOfGap(source, previous.end)) {
    const afterNewline = !!previous && previous.end < start && NEWLINE.test(source.slice(previous.end, start));
    const token = readToken(source, start, previous, open.at(-1)?.token.text === '${', afterNewline, tokens.length);
    const { text } = token;
    const char = source[start];
    if (token.kind === 'name' && text === 'of' && open.at(-1)?.isLoop && previous?.endsValue) token.endsValue = false;

    if (char === ')' || char === ']' || char === '}') {
      const opener = open.pop();
      if (!opener || CLOSERS[opener.token.text] !== char) throw unreadable(source, start, `a "${char}" has no partner`);
      opener.token.last = tokens.length;
      token.endsValue = opener.yieldsValue && text !== '${';
    }
    if (token.kind === 'mark' && text in CLOSERS) {
      const word = previous?.kind === 'name' ? previous.text : '';
      const isLoop = text === '(' && (word === 'for' || (word === 'await' && tokens.at(-2)?.text === 'for'));
      const isCondition = text === '(' && (isLoop || BEFORE_CONDITION.has(word));
      const isBlock = text === '{' && (!previous || previous.endsValue || BEFORE_BLOCK.has(previous.text));
      open.push({ token, yieldsValue: !isCondition && !isBlock, isLoop });
    }
    tokens.push(token);
    previous = token;
  }
  const unclosed = open.pop()?.token;
  if (unclosed) throw unreadable(source, unclosed.start, `a "${unclosed.text}" has no partner`);
  // The pieces of a template close one another in a chain. The first should span them all.
  for (let index = tokens.length - 1; index >= 0; index--) {
    const token = tokens[index] as Token;
    token.last = (tokens[token.last] as Token).last;
  }
  return tokens;
}

function readToken(
  source: string,
  start: number,
  previous: Token | undefined,
  inTemplate: boolean,
  afterNewline: boolean,
  index: number,
): Token {
  const make = (kind: Token['kind'], end: number, endsValue: boolean, text = source.slice(start, end)): Token => ({
    kind,
    text,
    start,
    end,
    afterNewline,
    endsValue,
    last: index,
  });
  const char = source[start];
  if (char === '"' || char === "'") return make('string', endOfQuoted(source, start, char), true);
  if (char === '`' || (char === '}' && inTemplate)) {
    const end = endOfQuoted(source, start, '`');
    return source[end - 1] === '`' ? make('literal', end, true, '') : make('mark', end, false, '${');
  }
  if (char === '/' && !previous?.endsValue)
    return make('literal', endOf(NAME, source, endOfQuoted(source, start, char)), true, '');

  let end = endOf(NUMBER, source, start);
  if (end > start) return make('literal', end, true, '');
  end = endOf(NAME, source, start);
  if (end > start) {
    // After a dot, `export` and `return` are ordinary words. They get no text, so nothing matches them.
    if (previous?.text === '.') return make('property', end, true, '');
    return make('name', end, !BEFORE_VALUE.has(source.slice(start, end)));
  }
  end = endOf(MARK, source, start);
  if (end === start) throw unreadable(source, start, 'a character belongs to no token');
  const text = source.slice(start, end);
  // `count++` and TypeScript's `value!` leave the value in place.
  const isSuffix = (text === '++' || text === '--' || text === '!') && !!previous?.endsValue && !afterNewline;
  return make('mark', end, isSuffix, text);
}
