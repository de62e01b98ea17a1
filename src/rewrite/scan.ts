// Finds what a module declares and exports, by walking its top-level tokens.

import { type Token, tokenize } from './tokens.js';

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

const END: Token = { kind: 'mark', text: ';', start: 0, end: 0, afterNewline: true, endsValue: false, last: Infinity };
const DECLARES = new Set(['const', 'let', 'var']);
const CONTINUES = new Set(['in', 'instanceof', 'extends', 'implements', 'as', 'satisfies']);

/** Throws a `SyntaxError` if the source cannot be read. */
export function scan(source: string): Outline {
  return new Scanner(tokenize(source));
}

class Scanner implements Outline {
  readonly exports: Export[] = [];
  readonly variables = new Map<string, number | undefined>();
  readonly unnamed: Unnamed[] = [];

  constructor(private readonly tokens: Token[]) {
    for (let index = 0; index < tokens.length; ) {
      if (this.text(index) === 'export') index = this.readExport(index);
      else index = this.readDeclaration(index, []) ?? this.skip(index);
    }
  }

  private at(index: number): Token {
    return this.tokens[index] ?? END;
  }

  private text(index: number): string {
    return this.at(index).text;
  }

  /** Past a token, or past a whole pair of brackets. */
  private skip(index: number): number {
    return this.at(index).last + 1;
  }

  /** Whether the statement ends before this token, with or without a semicolon. */
  private endsBefore(index: number): boolean {
    const token = this.at(index);
    const previous = this.at(index - 1);
    if (token.text === ';' || token.text === 'export' || this.declares(index)) return true;
    if (!token.afterNewline || token.kind === 'mark' || CONTINUES.has(token.text)) return false;
    const awaitsName = previous.text === 'function' || previous.text === 'class';
    return (previous.endsValue || previous.text === '}') && !awaitsName;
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
    return end ?? this.skip(index);
  }

  private add(spelling: string, local: string | undefined): void {
    this.exports.push({ name: /^['"]/.test(spelling) ? spelling.slice(1, -1) : spelling, local });
  }

  private readList(open: number): number {
    const close = this.at(open).last;
    const isForwarded = this.text(close + 1) === 'from' && this.at(close + 2).kind === 'string';
    let words: string[] = [];
    for (let index = open + 1; index <= close; index++) {
      if (index < close && this.text(index) !== ',') {
        words.push(this.text(index));
        continue;
      }
      // `a` and `a as b` are values. With `type` in front they have an even number of words.
      if (words.length % 2 === 1) this.add(words.at(-1) as string, isForwarded ? undefined : words[0]);
      words = [];
    }
    return close + 1;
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
        const after = this.skip(target);
        // A comma also parts the arguments of a type, where none of these follows.
        const isSet = this.text(after) === '=' || this.text(after) === ':';
        const isBare =
          !needsValue &&
          (this.text(after) === ',' ||
            this.text(after) === '!' ||
            this.at(after).afterNewline ||
            this.endsBefore(after));
        if (this.at(target).kind === 'name' && (isSet || isBare)) names.push(this.text(target));
        else if (isSet && this.text(target) !== '(') this.readPattern(target, names);
        index = target;
      }
      index = this.skip(index);
    } while (!this.endsBefore(index));
    return index;
  }

  /** Every name in a pattern is a variable, except in a key or in a default value. */
  private readPattern(open: number, names: string[]): void {
    for (let index = open + 1; index < this.at(open).last; ) {
      if (this.text(index) === '=') {
        while (![',', '}', ']', ';'].includes(this.text(index))) index = this.skip(index);
      } else if (this.text(this.skip(index)) === ':') index = this.skip(index);
      else {
        if (this.at(index).kind === 'name') names.push(this.text(index));
        index++;
      }
    }
  }
}
