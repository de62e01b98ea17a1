// Splits JavaScript or TypeScript into tokens, in one pass and with no recursion. It knows just
// enough grammar to tell a regular expression from a division, and so code from text.

export interface Token {
  kind: 'name' | 'string' | 'literal' | 'mark';
  /** Empty for a literal, and for a name after a dot: there `export` and `return` are ordinary words. */
  text: string;
  readonly start: number;
  end: number;
  readonly afterNewline: boolean;
  /** Whether an operator may follow, so that a slash would divide. */
  endsValue: boolean;
  /** The index of the token that closes this bracket or template. For any other token, its own. */
  last: number;
}

interface Opening {
  readonly token: Token;
  readonly closer: string;
  /** Not so for a block, nor for the condition of an `if` or a loop. */
  readonly yieldsValue: boolean;
  readonly isLoop: boolean;
}

const words = (list: string): Set<string> => new Set(list.split(' '));
const BEFORE_VALUE = words(
  'await break case continue debugger default delete do else extends in instanceof new return throw typeof void yield',
);
const BEFORE_CONDITION = words('if while for with');
const BEFORE_BLOCK = words('; { } ) => : > do else');

const SHEBANG = /\ufeff?#!.*/y;
/** White space and comments. */
const GAP = /\s*(?:(?:\/\/.*|\/\*[\s\S]*?\*\/)\s*)*/y;
const NEWLINE = /[\n\r\u2028\u2029]/;
const WORD = /(?:[\w$#]+|[^\0-\x7f\s]+|\\u\{\w+\}|\\u)+/y;
const NUMBER = /[\w.]+/y;
const MARK = /\.\.\.|=>|[=!]==?|\+\+|--|[-+*/%&|^~!<>=?:;,.@()[\]{}]/y;

function endOf(pattern: RegExp, source: string, start: number): number {
  pattern.lastIndex = start;
  return pattern.test(source) ? pattern.lastIndex : start;
}

function unreadable(source: string, at: number, what: string): SyntaxError {
  return new SyntaxError(`${what} on line ${source.slice(0, at).split('\n').length}`);
}

/** Throws a `SyntaxError` where the source makes no sense as tokens, or its brackets do not pair up. */
export function tokenize(source: string): Token[] {
  const tokens: Token[] = [];
  const open: Opening[] = [];
  let done = endOf(SHEBANG, source, 0);
  for (let start = endOf(GAP, source, done); start < source.length; start = endOf(GAP, source, done)) {
    const afterNewline = done < start && NEWLINE.test(source.slice(done, start));
    const token: Token = {
      kind: 'mark',
      text: '',
      start,
      end: start,
      afterNewline,
      endsValue: true,
      last: tokens.length,
    };
    const char = source[start];
    const closed = char === ')' || char === ']' || char === '}' ? open.pop() : null;
    if (closed === undefined || (closed && closed.closer !== char))
      throw unreadable(source, start, `a "${char}" has no partner`);

    const inTemplate = closed?.token.text === '${';
    const previous = tokens[tokens.length - 1];
    read(source, token, previous, inTemplate);
    if (closed) {
      closed.token.last = tokens.length;
      if (!inTemplate) token.endsValue = closed.yieldsValue;
    }
    if (token.text === 'of' && open.at(-1)?.isLoop && previous?.endsValue) token.endsValue = false;
    // The next piece of a template takes over from the first, which thus comes to span them all.
    if (token.text === '${' && closed) open.push(closed);
    else if (token.text === '${' || char === '(' || char === '[' || char === '{') open.push(opening(token, tokens));
    tokens.push(token);
    done = token.end;
  }
  const unclosed = open.pop()?.token;
  if (unclosed) throw unreadable(source, unclosed.start, `a "${unclosed.text}" has no partner`);
  return tokens;
}

function opening(token: Token, before: Token[]): Opening {
  const previous = before[before.length - 1];
  const word = previous ? previous.text : ';';
  if (token.text !== '(') {
    const isBlock = token.text === '{' && (previous?.endsValue || BEFORE_BLOCK.has(word));
    return { token, closer: token.text === '[' ? ']' : '}', yieldsValue: !isBlock, isLoop: false };
  }
  const isLoop = word === 'for' || (word === 'await' && before.at(-2)?.text === 'for');
  return { token, closer: ')', yieldsValue: !isLoop && !BEFORE_CONDITION.has(word), isLoop };
}

/** Fills in the token that begins at `token.start`. */
function read(source: string, token: Token, previous: Token | undefined, inTemplate: boolean): void {
  const { start } = token;
  const char = source[start] as string;
  const wordEnd = endOf(WORD, source, start);
  if (wordEnd > start) {
    const isNumber = char >= '0' && char <= '9';
    token.end = isNumber ? endOf(NUMBER, source, start) : wordEnd;
    token.kind = isNumber || previous?.text === '.' ? 'literal' : 'name';
    if (token.kind === 'name') token.text = source.slice(start, wordEnd);
    token.endsValue = !BEFORE_VALUE.has(token.text);
  } else if (char === '"' || char === "'") {
    token.kind = 'string';
    token.end = endOfQuoted(source, start, char);
    token.text = source.slice(start, token.end);
  } else if (char === '`' || inTemplate) {
    token.end = endOfQuoted(source, start, '`');
    token.endsValue = source[token.end - 1] === '`';
    token.text = token.endsValue ? '`' : '${';
  } else if (source.startsWith('/*', start)) {
    throw unreadable(source, start, 'a comment does not end');
  } else if (char === '/' && !previous?.endsValue) {
    token.kind = 'literal';
    token.end = endOf(WORD, source, endOfQuoted(source, start, char));
  } else {
    token.end = endOf(MARK, source, start);
    if (token.end === start) throw unreadable(source, start, 'a character belongs to no token');
    const text = source.slice(start, token.end);
    token.text = text;
    // `count++` and TypeScript's `value!` leave the value in place.
    token.endsValue = (text === '++' || text === '--' || text === '!') && !!previous?.endsValue && !token.afterNewline;
  }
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
