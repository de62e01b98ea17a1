// Moves through JavaScript or TypeScript without building tokens. It knows just enough grammar to tell
// code from text: where a slash stands, it looks back to see whether that begins a regular expression.

const words = (list: string): Set<string> => new Set(list.split(' '));
const BEFORE_VALUE = words(
  'await break case continue debugger default delete do else extends in instanceof new return throw typeof void yield',
);
const BEFORE_CONDITION = words('if while for with');
const CLOSERS: Record<string, string> = { '(': ')', '[': ']', '{': '}', $: '}' };

const CODE = /[^'"`/()[\]{}]*/.source;
const SIMPLE_STRING = /'[^'\\\n\r]*'|"[^"\\\n\r]*"/.source;
const COMMENT = /\/\/.*(?!.)|\/\*[^*]*\*+(?:[^/*][^*]*\*+){0,100}\//.source;

/** Code without slashes, between simple strings and these other parts. */
const plainWith = (...parts: string[]): string => `${CODE}(?:(?:${[SIMPLE_STRING, ...parts].join('|')})${CODE}){0,100}`;

/** The engine keeps no way back into a lookahead. That, and the bound on each repeat, keep its stack small. */
function plainBrackets(depth: number): string {
  if (depth === 1) return `[([{]${plainWith()}[)\\]}]`;
  return `[([{](?=(?<in${depth}>${plainWith(plainBrackets(depth - 1), COMMENT)}))\\k<in${depth}>[)\\]}]`;
}

/**
 * A stretch that needs no thought, which one match passes far faster than a step for each bracket would.
 * Brackets before a slash, and comments outside of brackets, are left to the steps: they decide what a slash is.
 */
const PLAIN = new RegExp(plainWith(`${plainBrackets(4)}(?![\\s+!-]*/)`), 'y');
/**
 * What can stand between the quotes of a string or the slashes of a regular expression, a bounded
 * stretch at a time.
 */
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
  /** For each bracket that is open: where it is, and where the code before it ends. */
  private readonly openers: number[] = [];
  private readonly preceders: number[] = [];
  /** Where the code before the last closed bracket's opener ends. */
  private closedAfter = 0;
  /** Where the last run of comments ends, and where the code before it does. */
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
    if (CLOSERS[opener] !== this.source[at]) throw this.unreadable(at, `a "${this.source[at]}" has no partner`);
    this.closedAfter = this.preceders.pop() as number;
    return opener;
  }

  /** The end of the bracket, string, template, comment or regular expression at `start`, or of a division sign. */
  skip(start: number): number {
    const { source, openers } = this;
    const depth = openers.length;
    let at = this.step(start);
    while (openers.length > depth) {
      at = matchEnd(PLAIN, source, at);
      if (at >= source.length) {
        const unclosed = openers.at(-1) as number;
        throw this.unreadable(unclosed, `a "${source[unclosed]}" has no partner`);
      }
      at = this.step(at);
    }
    return at;
  }

  /** Past one bracket, or past the string, comment, regular expression or stretch of a template at `at`. */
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
      if (end === 1) throw this.unreadable(at, 'a comment does not end');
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

  /** The end of a string or a regular expression. */
  private skipQuoted(start: number, quote: string): number {
    const { source } = this;
    const text = QUOTED_TEXT[quote] as RegExp;
    for (let at = start + 1, from = start; at > from; ) {
      from = at;
      at = matchEnd(text, source, from);
      if (source[at] === quote) return at + 1;
    }
    throw this.unreadable(start, 'a string or regular expression does not end');
  }

  /** Past the end of the template, or past its next `${`, which then is an open bracket. */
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
    throw this.unreadable(start, 'a template does not end');
  }

  /** Where the code before `at` ends, leaving out white space and the latest comments. */
  codeBefore(at: number): number {
    const { source, commentEnd } = this;
    let end = at;
    while (end > 0 && end !== commentEnd && isSpace(source.charCodeAt(end - 1))) end--;
    return end === commentEnd ? this.beforeComment : end;
  }

  /** Whether an operator may follow the code that ends at `given`, so that a slash would divide. */
  endsValue(given: number): boolean {
    const { source } = this;
    let end = given;
    // `count++` and TypeScript's `value!` leave the value in place.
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

  /** The word that ends at `end`. After a dot, `return` and the like are ordinary names, and give nothing. */
  private keywordBefore(end: number): string {
    const { source } = this;
    let start = end;
    while (start > 0 && WORD_CHARACTER.test(source[start - 1] as string)) start--;
    const before = this.codeBefore(start);
    return source[before - 1] === '.' && source[before - 2] !== '.' ? '' : source.slice(start, end);
  }

  /** Whether the `of` at `start` parts the head of a loop. */
  private isLoopKeyword(start: number): boolean {
    const before = this.source[this.codeBefore(start) - 1] ?? '';
    return (
      (WORD_CHARACTER.test(before) || before === ']' || before === '}') && this.isCondition(this.preceders.at(-1) ?? 0)
    );
  }

  /** Whether the `(` after `end` holds the condition of an `if` or a loop. */
  private isCondition(end: number): boolean {
    const word = this.keywordBefore(end);
    return word === 'await'
      ? this.keywordBefore(this.codeBefore(end - word.length)) === 'for'
      : BEFORE_CONDITION.has(word);
  }

  /** Whether the `{` after `end` begins a block, and no object. */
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
