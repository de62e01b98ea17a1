// Skips through JavaScript or TypeScript without building tokens. It knows just enough grammar to tell code from
// strings and comments. At a slash, it looks back to decide whether a regular expression begins.

const words = (list: string): Set<string> => new Set(list.split(' '));
const BEFORE_VALUE = words(
  'await break case continue debugger default delete do else extends in instanceof new return throw typeof void yield',
);
const BEFORE_CONDITION = words('if while for with');
const CLOSERS: Record<string, string> = { '(': ')', '[': ']', '{': '}', $: '}' };

const CODE = /[^'"`/()[\]{}]*/.source;
const SIMPLE_STRING = /'[^'\\\n\r]*'|"[^"\\\n\r]*"/.source;
const COMMENT = /\/\/.*(?!.)|\/\*[^*]*\*+(?:[^/*][^*]*\*+){0,100}\//.source;

/** Builds a regular expression that skips a run of ordinary code, simple strings and `parts` in one step. */
const createSkipPattern = (...parts: string[]): string =>
  `${CODE}(?:(?:${[SIMPLE_STRING, ...parts].join('|')})${CODE}){0,100}`;

/**
 * V8 never backtracks into a lookahead. Together with the bound on each repetition, that keeps its regex stack small.
 */
function plainBrackets(depth: number): string {
  if (depth === 1) return `[([{]${createSkipPattern()}[)\\]}]`;
  return `[([{](?=(?<in${depth}>${createSkipPattern(plainBrackets(depth - 1), COMMENT)}))\\k<in${depth}>[)\\]}]`;
}

/**
 * Matches a stretch of simple code, which is far faster than stepping through each bracket. It stops at brackets before
 * a slash and at comments outside brackets, because those decide whether the slash is a division.
 */
const PLAIN = new RegExp(createSkipPattern(`${plainBrackets(4)}(?![\\s+!-]*/)`), 'y');
/** Matches the contents of a string or a regular expression, a bounded stretch at a time. */
const QUOTED_TEXT: Record<string, RegExp> = {
  "'": /(?:[^'\\\n\r]+|\\\r\n|\\.){0,1000}/sy,
  '"': /(?:[^"\\\n\r]+|\\\r\n|\\.){0,1000}/sy,
  '/': /(?:[^/[\\\n\r]+|\\.|\[[^\]\\\n\r]*(?:\\.[^\]\\\n\r]*)*\]){0,1000}/y,
};
const TEMPLATE_TEXT = /[^`\\$]*/y;
const REST_OF_LINE = /.*/y;
const WORD_CHARACTER = /[\w$#]|[^\0-\x7f\s]/;
export const NEWLINE = /[\n\r\u2028\u2029]/;

export function matchEnd(pattern: RegExp, source: string, start: number): number {
  pattern.lastIndex = start;
  return pattern.test(source) ? pattern.lastIndex : start;
}

export class Walker {
  /** For each open bracket: its position, and where the code before it ends. */
  private readonly openers: number[] = [];
  private readonly preceders: number[] = [];
  /** Where the code before the most recently closed pair of brackets ends. */
  private closedAfter = 0;
  /** Where the latest run of comments ends, and where the code before those comments ends. */
  private commentEnd = 0;
  private beforeComment = 0;
  private regexEnd = -1;

  constructor(
    private readonly source: string,
    private readonly maxDepth: number,
  ) {}

  get depth(): number {
    return this.openers.length;
  }

  unreadable(at: number, what: string): SyntaxError {
    return new SyntaxError(`${what} on line ${this.source.slice(0, at).split('\n').length}`);
  }

  open(at: number): void {
    if (this.openers.push(at) > this.maxDepth) {
      throw this.unreadable(at, `brackets nest more than ${this.maxDepth} deep`);
    }
    this.preceders.push(this.codeBefore(at));
  }

  /** Returns the character that opened the bracket, which is `$` in a template. */
  close(at: number): string {
    const opener = this.source[this.openers.pop() ?? -1] ?? '';
    if (CLOSERS[opener] !== this.source[at]) throw this.unreadable(at, `an unmatched "${this.source[at]}"`);
    this.closedAfter = this.preceders.pop() as number;
    return opener;
  }

  /** Returns the end of the bracket, string, template, comment, regular expression or division sign at `start`. */
  skip(start: number): number {
    const { source, openers } = this;
    const depth = openers.length;
    let at = this.step(start);
    while (openers.length > depth) {
      at = matchEnd(PLAIN, source, at);
      if (at >= source.length) {
        const unclosed = openers.at(-1) as number;
        throw this.unreadable(unclosed, `an unmatched "${source[unclosed]}"`);
      }
      at = this.step(at);
    }
    return at;
  }

  /** Moves past one bracket character, or past one string, comment, regular expression or part of a template. */
  step(at: number): number {
    const char = this.source[at];
    switch (char) {
      case '(':
      case '[':
      case '{':
        this.open(at);
        return at + 1;
      case ')':
      case ']':
      case '}':
        return this.close(at) === '$' ? this.skipTemplateText(at) : at + 1;
      case '`':
        return this.skipTemplateText(at);
      case '"':
      case "'":
        return this.skipQuoted(at, char);
      case '/':
        return this.skipSlash(at);
      default:
        return at + 1;
    }
  }

  private skipSlash(at: number): number {
    const { source } = this;
    const next = source[at + 1];
    const before = this.codeBefore(at);
    if (next === '/' || next === '*') {
      const end = next === '/' ? matchEnd(REST_OF_LINE, source, at) : source.indexOf('*/', at + 2) + 2;
      if (end === 1) throw this.unreadable(at, 'an unterminated comment');
      return this.noteComment(before, end);
    }
    if (this.endsValue(before)) return at + 1;
    this.regexEnd = this.skipQuoted(at, '/');
    return this.regexEnd;
  }

  noteComment(before: number, end: number): number {
    this.beforeComment = before;
    this.commentEnd = end;
    return end;
  }

  /** Returns the end of a string or a regular expression. */
  private skipQuoted(start: number, quote: string): number {
    const { source } = this;
    const text = QUOTED_TEXT[quote] as RegExp;
    for (let at = start + 1, from = start; at > from; ) {
      from = at;
      at = matchEnd(text, source, from);
      if (source[at] === quote) return at + 1;
    }
    throw this.unreadable(start, 'an unterminated string or regular expression');
  }

  /** Moves past the end of the template, or past its next `${`, which then counts as an open bracket. */
  private skipTemplateText(start: number): number {
    const { source } = this;
    for (let at = start + 1; at < source.length; at += source[at] === '\\' ? 2 : 1) {
      at = matchEnd(TEMPLATE_TEXT, source, at);
      if (source[at] === '`') return at + 1;
      if (source.startsWith('${', at)) {
        this.open(at);
        return at + 2;
      }
    }
    throw this.unreadable(start, 'an unterminated template');
  }

  /** Returns where the code before `at` ends, ignoring whitespace and the latest comments. */
  codeBefore(at: number): number {
    const { source, commentEnd } = this;
    let end = at;
    while (end > 0 && end !== commentEnd && isSpace(source.charCodeAt(end - 1))) end--;
    return end === commentEnd ? this.beforeComment : end;
  }

  /** True if the code that ends at `given` is a value, so that a slash after it is a division. */
  endsValue(given: number): boolean {
    const { source } = this;
    let end = given;
    // `count++` and TypeScript's `value!` are still values.
    while (source[end - 1] === '!' || source.endsWith('++', end) || source.endsWith('--', end)) {
      const start = end - (source[end - 1] === '!' ? 1 : 2);
      end = this.codeBefore(start);
      if (NEWLINE.test(source.slice(end, start))) return false;
    }
    const char = source[end - 1] ?? ';';
    if (char === ')') return !this.isCondition(this.closedAfter);
    if (char === '}') return !this.isBlock(this.closedAfter);
    if (char === '.') return /\d/.test(source[end - 2] ?? '');
    if (!WORD_CHARACTER.test(char)) return end === this.regexEnd || ']\'"`'.includes(char);
    const word = this.keywordBefore(end);
    return word === 'of' ? !this.isLoopKeyword(end - word.length) : !BEFORE_VALUE.has(word);
  }

  /** Returns the word that ends at `end`. After a dot it returns '', since `a.return` is not a keyword. */
  private keywordBefore(end: number): string {
    const { source } = this;
    let start = end;
    while (start > 0 && WORD_CHARACTER.test(source[start - 1] as string)) start--;
    const before = this.codeBefore(start);
    return source[before - 1] === '.' && source[before - 2] !== '.' ? '' : source.slice(start, end);
  }

  /** True if the `of` at `start` is the keyword of a `for` loop. */
  private isLoopKeyword(start: number): boolean {
    const before = this.source[this.codeBefore(start) - 1] ?? '';
    return (
      (WORD_CHARACTER.test(before) || before === ']' || before === '}') && this.isCondition(this.preceders.at(-1) ?? 0)
    );
  }

  /** True if the `(` after `end` holds the condition of an `if` or a loop. */
  private isCondition(end: number): boolean {
    const word = this.keywordBefore(end);
    return word === 'await'
      ? this.keywordBefore(this.codeBefore(end - word.length)) === 'for'
      : BEFORE_CONDITION.has(word);
  }

  /** True if the `{` after `end` begins a block and not an object literal. */
  private isBlock(end: number): boolean {
    const char = this.source[end - 1] ?? ';';
    if (!WORD_CHARACTER.test(char)) return ';{})]:>\'"`'.includes(char) && !this.source.endsWith('${', end);
    const word = this.keywordBefore(end);
    return word === 'do' || word === 'else' || !BEFORE_VALUE.has(word);
  }
}

function isSpace(code: number): boolean {
  return code < 128 ? code === 32 || (code >= 9 && code <= 13) : /\s/.test(String.fromCharCode(code));
}
