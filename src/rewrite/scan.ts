// Finds what a module declares and exports, by walking its top-level tokens.

import { type Token, tokensInside, topLevelTokens } from './tokens.js';

interface Export {
  readonly name: string;
  /** The variable behind it. A re-export has none, nor has a default export without a name. */
  readonly local: string | undefined;
}

/** A default export that has no variable of its own. */
export interface Unnamed {
  /** The words from `export` up to where a name would go. */
  readonly start: number;
  readonly end: number;
  /** `class`, `async function*` and so on. An expression has none. */
  readonly keyword: string | undefined;
  /** The variable that it copies, in `export default name`. */
  readonly copyOf: string | undefined;
}

export interface Outline {
  readonly exports: Export[];
  /** The top-level variables, each with the position of its `const` if it has one. */
  readonly variables: Map<string, number | undefined>;
  /** Several only where TypeScript overloads a function. */
  readonly unnamed: Unnamed[];
}

const END: Token = {
  kind: 'mark',
  text: ';',
  start: 0,
  end: 0,
  afterNewline: true,
  mayStartStatement: true,
  last: Infinity,
};
const DECLARES = new Set(['const', 'let', 'var']);
const CONTINUES = new Set(['in', 'instanceof', 'extends', 'implements', 'as', 'satisfies']);

/** Throws a `SyntaxError` if the source cannot be read. */
export function scan(source: string, maxDepth = Infinity): Outline {
  return new Scanner(source, topLevelTokens(source, maxDepth));
}

class Scanner implements Outline {
  readonly exports: Export[] = [];
  readonly variables = new Map<string, number | undefined>();
  readonly unnamed: Unnamed[] = [];

  constructor(
    private readonly source: string,
    private readonly tokens: Token[],
  ) {
    for (let index = 0; index < tokens.length; ) {
      if (this.text(index) === 'export') index = this.readExport(index);
      else index = this.readDeclaration(index, []) ?? index + 1;
    }
  }

  private at(index: number): Token {
    return this.tokens[index] ?? END;
  }

  private text(index: number): string {
    return this.at(index).text;
  }

  /** Whether the statement ends before this token, with or without a semicolon. */
  private endsBefore(index: number): boolean {
    const token = this.at(index);
    const previous = this.at(index - 1);
    if (token.text === ';' || token.text === 'export' || this.declares(index)) return true;
    if (!token.mayStartStatement || token.kind === 'mark' || CONTINUES.has(token.text)) return false;
    return previous.text !== 'function' && previous.text !== 'class';
  }

  private declares(index: number): boolean {
    const before = this.text(index - 1);
    const inType = before === 'as' || before === '<' || before === ',' || before === 'declare';
    return DECLARES.has(this.text(index)) && !inType && this.text(index + 1) !== 'enum';
  }

  private readExport(start: number): number {
    const index = start + 1;
    const word = this.text(index);
    if (word === 'default') return this.readDefault(start);
    if (word === '{') return this.readList(index);
    if (word === '*' && this.text(index + 1) === 'as') this.add(this.text(index + 2), undefined);
    const names: string[] = [];
    const end = this.readDeclaration(index, names);
    for (const name of names) this.add(name, name);
    return end ?? index + 1;
  }

  private add(spelling: string, local: string | undefined): void {
    this.exports.push({ name: /^['"]/.test(spelling) ? spelling.slice(1, -1) : spelling, local });
  }

  private readList(open: number): number {
    const isForwarded = this.text(open + 1) === 'from' && this.at(open + 2).kind === 'string';
    for (const { name, alias } of readNames(this.source, this.at(open)))
      this.add(alias, isForwarded ? undefined : name);
    return open + 1;
  }

  private readDefault(start: number): number {
    const index = start + 2;
    if (this.text(index) === 'interface') return index;
    const head = this.readHead(index);
    if (head?.name) {
      this.variables.set(head.name, undefined);
      this.add('default', head.name);
      return head.end;
    }
    const isCopy = !head && this.at(index).kind === 'name' && this.endsBefore(index + 1);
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

  /** The start of a function or a class: its keywords, then its name if it has one. */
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

  /** Adds the declared names to `names`. Returns where to go on, or nothing if this is no declaration. */
  private readDeclaration(start: number, names: string[]): number | undefined {
    const head = this.readHead(start);
    const end = head?.end ?? (this.declares(start) ? this.readVariables(start, names) : undefined);
    if (head?.name) names.push(head.name);
    const constant = this.text(start) === 'const' ? this.at(start).start : undefined;
    for (const name of names) this.variables.set(name, constant);
    return end;
  }

  private readVariables(keyword: number, names: string[]): number {
    const needsValue = this.text(keyword) === 'const';
    let index = keyword;
    do {
      if (index === keyword || this.text(index) === ',') {
        const target = index + 1;
        const after = target + 1;
        // A comma also parts the arguments of a type, where none of these follows.
        const isSet = this.text(after) === '=' || this.text(after) === ':';
        const isBare =
          !needsValue &&
          (this.text(after) === ',' ||
            this.text(after) === '!' ||
            this.at(after).afterNewline ||
            this.endsBefore(after));
        if (this.at(target).kind === 'name' && (isSet || isBare)) names.push(this.text(target));
        else if (isSet && /^[[{]$/.test(this.text(target)))
          readPattern(tokensInside(this.source, this.at(target)), names);
        index = target;
      }
      index++;
    } while (!this.endsBefore(index));
    return index;
  }
}

/** The entries of a list like `{ a, b as c }`. */
function readNames(source: string, list: Token): { name: string; alias: string }[] {
  const entries = [];
  let words: string[] = [];
  for (const { text } of tokensInside(source, list).slice(1)) {
    if (text !== ',' && text !== '}') {
      words.push(text);
      continue;
    }
    // `a` and `a as b` are values. With `type` in front they have an even number of words.
    if (words.length % 2 === 1) entries.push({ name: words[0] as string, alias: words.at(-1) as string });
    words = [];
  }
  return entries;
}

/** Every name in a pattern is a variable, except in a key or in a default value. */
function readPattern(tokens: Token[], names: string[]): void {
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
