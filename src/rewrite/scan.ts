// Finds what a module declares and exports, by walking its top-level tokens.

import { readNames, readPattern, unquote } from './names.js';
import type { Chain, Export, Outline, Term, UnnamedDefault, Variable } from './outline.js';
import { decodeEscapes, END, type Token, tokenizeTopLevel, tokensInside } from './tokens.js';

/** Matches `test('…'`, also in the form that a compiler writes for an imported function: `(0, vitest.test)('…'`. */
const DECLARES_TEST = /(?:\(0, ?[\w$]+\.)?(?:describe|it|test|suite)\)?(?:\.\w+)*\(\s*['"`]/y;
const DECLARES = new Set(['const', 'let', 'var']);
const STARTS_DECLARATION = new Set([...DECLARES, 'function', 'class', 'async', 'abstract']);
/** The words after `export` that TypeScript erases, and the `=` of `export =`. */
const ERASED = new Set(['type', 'interface', 'declare', 'namespace', '=']);
const CONTINUES = new Set(['in', 'instanceof', 'extends', 'implements', 'as', 'satisfies']);

/** Throws a `SyntaxError` if the source cannot be read. */
export function scan(source: string, maxDepth = Infinity): Outline {
  return new Scanner(source, tokenizeTopLevel(source, maxDepth));
}

/** False also for a source that cannot be parsed, since the runtime will report that better. */
export function isEsModule(source: string): boolean {
  try {
    return /\b(import|export)\b/.test(source) && scan(source).isModule;
  } catch {
    return false;
  }
}

class Scanner implements Outline {
  isModule = false;
  readonly exports: Export[] = [];
  importsDefault = false;
  readonly imported = new Set<string>();
  readonly variables = new Map<string, Variable>();
  readonly unnamed: UnnamedDefault[] = [];
  readonly chains: Chain[] = [];

  constructor(
    private readonly source: string,
    private readonly tokens: Token[],
  ) {
    for (let index = 0; index < tokens.length; ) {
      const word = this.text(index);
      if (word === 'export') index = this.readExport(index);
      else if (word === 'import') index = this.readImport(index + 1);
      else if (this.mayDeclareAt(index)) index = this.readDeclaration(index, []) ?? index + 1;
      else index++;
    }
    if (this.isModule) return;
    for (let index = 0; index < tokens.length; ) index = this.readChain(index);
  }

  get wrapped(): Outline['wrapped'] {
    const last = this.tokens.length - (this.text(this.tokens.length - 1) === ';' ? 2 : 1);
    const { start, end } = this.at(last - 1);
    const isCalled =
      this.text(last) === '(' && this.source.startsWith('(()=>{', start) && this.source.endsWith('})', end);
    const isWrapper = isCalled && this.tokens.some(({ text }) => text === '__filename');
    return isWrapper ? { start: start + '(()=>{'.length, end: end - '})'.length } : undefined;
  }

  private at(index: number): Token {
    return this.tokens[index] ?? END;
  }

  private text(index: number): string {
    return this.at(index).text;
  }

  /** True if the statement ends before this token, with or without a semicolon. */
  private isStatementEnd(index: number): boolean {
    const token = this.at(index);
    const previous = this.at(index - 1);
    if (token.text === ';' || token.text === 'export' || this.declares(index)) return true;
    if (!token.mayStartStatement || token.kind === 'mark' || CONTINUES.has(token.text)) return false;
    return previous.text !== 'function' && previous.text !== 'class';
  }

  /** True at the start of a declaration. A named function or class expression does not declare a variable. */
  private mayDeclareAt(index: number): boolean {
    if (!STARTS_DECLARATION.has(this.text(index))) return false;
    const before = this.text(index - 1);
    const isAmbient = before === 'declare' && !this.at(index).afterNewline;
    return !isAmbient && (before === ';' || before === '{' || this.at(index).mayStartStatement || this.declares(index));
  }

  private declares(index: number): boolean {
    const before = this.text(index - 1);
    const inType = before === 'as' || before === '<' || before === ',' || before === 'declare';
    return DECLARES.has(this.text(index)) && !inType && this.text(index + 1) !== 'enum';
  }

  private readImport(start: number): number {
    const locals: string[] = [];
    let index = start;
    for (; this.at(index).kind !== 'string'; index++) {
      const { kind, text } = this.at(index);
      if (text === '{') for (const { alias } of readNames(this.source, this.at(index))) locals.push(alias);
      else if (kind === 'name' && (this.text(index + 1) === ',' || this.text(index + 1) === 'from')) locals.push(text);
      else if (kind !== 'name' && text !== ',' && text !== '*') return index; // `import()` or `import.meta`
    }
    for (const local of locals) this.imported.add(local);
    const hasDefault = locals[0] === this.text(start);
    this.importsDefault ||= hasDefault;
    this.isModule ||= hasDefault || this.text(start) !== 'type';
    return index;
  }

  /** Reads `a = exports.b = c`. Returns the index at which to continue. */
  private readChain(start: number): number {
    const terms: Term[] = [];
    for (let index = start; this.at(index).kind === 'name'; index++) {
      const isKey = this.text(index) === 'exports' && this.text(index + 1) === '.';
      if (isKey) index += 2;
      const term = { name: decodeEscapes(this.source.slice(this.at(index).start, this.at(index).end)), isKey };
      const copiesLast = this.isStatementEnd(++index);
      if (!copiesLast && this.text(index) !== '=') break;
      terms.push(term);
      if (!copiesLast) continue;
      this.chains.push({ terms, isDeclaration: this.declares(start - 1), copiesLast });
      return index;
    }
    if (terms.length > 1) this.chains.push({ terms, isDeclaration: this.declares(start - 1), copiesLast: false });
    return (
      start +
      Math.max(
        1,
        terms.reduce((length, { isKey }) => length + (isKey ? 4 : 2), 0),
      )
    );
  }

  get declaresTests(): boolean {
    return this.tokens.some(({ start, mayStartStatement }, index) => {
      if (!(index === 0 || mayStartStatement || /^[;{]$/.test(this.text(index - 1)))) return false;
      DECLARES_TEST.lastIndex = start;
      return DECLARES_TEST.test(this.source);
    });
  }

  private readExport(start: number): number {
    const index = start + 1;
    const word = this.text(index);
    this.isModule ||= !ERASED.has(word === 'default' && this.text(index + 1) === 'interface' ? 'interface' : word);
    if (word === 'default') return this.readDefault(start);
    if (word === '{') return this.readList(index);
    if (word === '*' && this.text(index + 1) === 'as') this.add(this.text(index + 2), undefined);
    const names: string[] = [];
    const end = this.readDeclaration(index, names);
    for (const name of names) this.add(name, name);
    return end ?? index + 1;
  }

  private add(spelling: string, local: string | undefined): void {
    this.exports.push({ name: unquote(spelling), local });
  }

  private readList(open: number): number {
    const isForwarded = this.text(open + 1) === 'from' && this.at(open + 2).kind === 'string';
    const entries = readNames(this.source, this.at(open));
    for (const { name, alias } of entries) this.add(alias, isForwarded ? undefined : name);
    return open + 1;
  }

  private readDefault(start: number): number {
    const index = start + 2;
    if (this.text(index) === 'interface') return index;
    const head = this.readHead(index);
    if (head?.name) {
      this.declare(head.name, start);
      this.add('default', head.name);
      return head.end;
    }
    const isCopy = !head && this.at(index).kind === 'name' && this.isStatementEnd(index + 1);
    const end = head?.end ?? index;
    this.unnamed.push({
      start: this.at(start).start,
      end: this.at(end - 1).end,
      keyword: head?.keyword,
      copyOf: isCopy ? this.text(index) : undefined,
    });
    this.add('default', undefined);
    return end;
  }

  /** Reads the keywords that start a function or a class, and its name if it has one. */
  private readHead(start: number): { keyword: string; name: string | undefined; end: number } | undefined {
    let index = start;
    const modifier = this.text(index);
    const isModified = (modifier === 'async' || modifier === 'abstract') && !this.at(index + 1).afterNewline;
    if (isModified) index++;
    let keyword = this.text(index++);
    if (keyword !== 'function' && keyword !== 'class') return undefined;
    if (this.text(index) === '*') keyword += this.text(index++);
    const { kind, text } = this.at(index);
    const name = kind === 'name' && text !== 'extends' && text !== 'implements' ? text : undefined;
    return { keyword: isModified ? `${modifier} ${keyword}` : keyword, name, end: index };
  }

  /**
   * Adds the declared names to `names`.
   * Returns the index at which to continue, or `undefined` if this is not a declaration.
   */
  private readDeclaration(start: number, names: string[]): number | undefined {
    const head = this.readHead(start);
    if (!head) return this.declares(start) ? this.readVariables(start, names) : undefined;
    if (head.name) {
      names.push(head.name);
      this.declare(head.name, start);
    }
    return head.end;
  }

  private declare(name: string, keyword: number, value?: number): void {
    const isConstant = this.text(keyword) === 'const';
    const isLiteral = isConstant && value !== undefined && this.isLiteralAt(value);
    this.variables.set(name, {
      start: this.at(keyword).start,
      isConstant,
      isLiteral,
      value: value && this.at(value).start,
    });
  }

  private readVariables(keyword: number, names: string[]): number {
    const needsValue = this.text(keyword) === 'const';
    const values = new Map<string, number>();
    let index = keyword;
    do {
      if (index === keyword || this.text(index) === ',') {
        const target = index + 1;
        const after = target + 1;
        // A comma can also separate type arguments, as in `Map<A, B>`.
        // There the next name is followed by none of these tokens.
        const isSet = this.text(after) === '=' || this.text(after) === ':';
        const isBare =
          !needsValue &&
          (this.text(after) === ',' ||
            this.text(after) === '!' ||
            this.at(after).afterNewline ||
            this.isStatementEnd(after));
        if (this.at(target).kind === 'name' && (isSet || isBare)) names.push(this.text(target));
        else if (isSet && /^[[{]$/.test(this.text(target))) {
          for (const { text } of readPattern(tokensInside(this.source, this.at(target)), 0)) names.push(text);
        }
        if (this.at(target).kind === 'name' && this.text(after) === '=') values.set(this.text(target), after + 1);
        index = target;
      }
      index++;
    } while (!this.isStatementEnd(index));
    for (const name of names) this.declare(name, keyword, values.get(name));
    return index;
  }

  /** True if the value at `index` is a single literal. */
  private isLiteralAt(index: number): boolean {
    const { kind, text } = this.at(index);
    const isLiteral = kind === 'string' || kind === 'literal' || text === '{' || text === '[' || text === '`';
    return isLiteral && (this.text(index + 1) === ',' || this.isStatementEnd(index + 1));
  }
}
