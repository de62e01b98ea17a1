// Finds the top-level constants that a source assigns to. Those assignments must still throw, so they stay `const`.

import { readPattern } from './names.js';
import { END, type Token, tokensInside } from './tokens.js';

/** A quick filter that lets most sources skip the exact check. It has false positives, in comments and strings too. */
const POSSIBLE_ASSIGNMENT =
  /(?:const|let|var)\s*(?:[\w$]+|[[{][\w$\s,:.]*[\]}])\s*(?:=|of\b|in\b)|(?<![\w$.])([\w$]+)(?=[\s)]*(?:[-+*/%|&^?<>]{0,3}=(?![=>])|\+\+|--|(?<=\s)(?:of|in)\b))|(?:\+\+|--)[\s(]*([\w$]+)|([\]}])\s*(?:=(?![=>])|of\b|in\b)/g;
const OPERATOR = /(?:[-+*/%|&^]|\*\*|<<|>>>?|&&|\|\||\?\?)?=(?![=>])/y;
const BEFORE_CONDITION = new Set(['if', 'while', 'for', 'await', 'switch', 'with', '?']);
const BEFORE_FIELD = new Set(['{', ';', '}', 'static', 'accessor', 'readonly', 'private', 'protected', 'public']);

export function findAssignedNames(source: string, names: string[]): Set<string> {
  const wanted = new Set(names);
  const isSuspect = (found: RegExpMatchArray): boolean =>
    wanted.has(found[1] ?? found[2] ?? '') || (!!found[3] && names.length > 0);
  const mayAssign =
    names.some((name) => /[^\w$]/.test(name)) || [...source.matchAll(POSSIBLE_ASSIGNMENT)].some(isSuspect);
  return mayAssign ? new Assignments(source).findAssigned(wanted) : new Set();
}

class Assignments {
  private readonly tokens: Token[];
  /** For each token, the index of the enclosing bracket, or -1. */
  private readonly enclosing: number[] = [];
  /** For each name, the token ranges in which an inner declaration shadows it. */
  private readonly shadows = new Map<string, [from: number, to: number][]>();
  private readonly declared = new Set<Token>();
  private readonly classBodies = new Set<number>();
  private readonly functionBodies = new Set<number>();

  constructor(private readonly source: string) {
    this.tokens = tokensInside(source, { ...END, start: 0, end: source.length });
    const open: number[] = [];
    for (const [index, { last }] of this.tokens.entries()) {
      while (open.length > 0 && this.at(open.at(-1) as number).last < index) open.pop();
      this.enclosing.push(open.at(-1) ?? -1);
      if (last > index) open.push(index);
      this.noteDeclaration(index);
    }
  }

  findAssigned(wanted: Set<string>): Set<string> {
    const assigned = new Set<string>();
    for (let index = 0; index < this.tokens.length; index++) {
      for (const token of this.getAssignmentTargets(index, wanted)) {
        const isShadowed = this.shadows.get(token.text)?.some(([from, to]) => from <= index && index <= to);
        if (wanted.has(token.text) && !isShadowed && !this.declared.has(token)) assigned.add(token.text);
      }
    }
    return assigned;
  }

  private at(index: number): Token {
    return this.tokens[index] ?? END;
  }

  /** Returns the variables that the name or pattern at `index` assigns to. */
  private getAssignmentTargets(index: number, wanted: Set<string>): Token[] {
    const token = this.at(index);
    const before = this.at(index - 1);
    const isLoopTarget = this.isLoopHead(index - 1) && /^(of|in)$/.test(this.at(token.last + 1).text);
    if (token.text === '{' || token.text === '[') {
      const isIndex = token.text === '[' && (token.followsValue || before.text === '.') && !isLoopTarget;
      return !isIndex && (isLoopTarget || this.at(token.last + 1).text === '=') ? this.getDeclaredNames(index) : [];
    }
    if (token.kind !== 'name' || !wanted.has(token.text)) return [];
    const isField = this.classBodies.has(this.enclosing[index] as number);
    if (isField && (BEFORE_FIELD.has(before.text) || token.mayStartStatement)) return [];
    return isLoopTarget || this.isChanged(index, index) ? [token] : [];
  }

  /** True if an assignment, `++` or `--` applies to the expression between these two tokens. */
  private isChanged(from: number, to: number): boolean {
    const [before, after] = [this.at(from - 1), this.at(to + 1)];
    if (before.text === '(' && before.last === to + 1 && !before.followsValue) return this.isChanged(from - 1, to + 1);
    const isIncrementOrDecrement = ({ text }: Token): boolean => text === '++' || text === '--';
    OPERATOR.lastIndex = after.start;
    if (after !== END && (OPERATOR.test(this.source) || (isIncrementOrDecrement(after) && !after.afterNewline)))
      return true;
    return (
      isIncrementOrDecrement(before) && (!before.followsValue || before.afterNewline) && !/^[.[(?]$/.test(after.text)
    );
  }

  private isLoopHead(index: number): boolean {
    return this.at(index).text === '(' && /^(for|await)$/.test(this.at(index - 1).text);
  }

  private getDeclaredNames(index: number): Token[] {
    const token = this.at(index);
    return token.kind === 'name' ? [token] : readPattern(this.tokens, index);
  }

  private noteDeclaration(index: number): void {
    const { text, kind, last } = this.at(index);
    const enclosing = this.enclosing[index] as number;
    if (text === 'const' || text === 'let' || text === 'var') this.noteVariables(index, enclosing);
    else if (text === 'class' || text === 'enum' || text === 'function') {
      let body = index;
      while (this.at(body) !== END && this.at(body).text !== '{') body = this.at(body).last + 1;
      if (text !== 'function') this.classBodies.add(body);
      const name = this.at(this.at(index + 1).text === '*' ? index + 2 : index + 1);
      const isStatement = this.at(index).mayStartStatement || /^[;{}]$/.test(this.at(index - 1).text);
      if (name.kind === 'name' && enclosing >= 0 && isStatement)
        this.declare([name], enclosing, this.at(enclosing).last);
    } else if (kind === 'name' && this.at(index + 1).text === '=>') this.noteParameters(index, index + 1);
    else if (text === '(' && !BEFORE_CONDITION.has(this.at(index - 1).text)) {
      let next = last + 1;
      // Skip a TypeScript return type.
      if (this.at(next).text === ':') while (!/^(=>|[{;,)}])$/.test(this.at(next).text)) next = this.at(next).last + 1;
      if (this.at(next).text === '=>' || (this.at(next).text === '{' && this.at(index).followsValue)) {
        this.noteParameters(index, next);
      }
    }
  }

  private noteParameters(index: number, after: number): void {
    const body = this.at(after).text === '=>' ? after + 1 : after;
    this.functionBodies.add(body);
    this.declare(
      this.getDeclaredNames(index),
      index,
      this.at(body).text === '{' ? this.at(body).last : this.findEnd(body, true),
    );
  }

  private noteVariables(keyword: number, enclosing: number): void {
    let scope = enclosing;
    if (this.at(keyword).text === 'var')
      while (scope >= 0 && !this.functionBodies.has(scope)) scope = this.enclosing[scope] as number;
    const body = this.at(scope).last + 1;
    const loopEnd =
      this.at(body).text === '{' ? this.at(body).last : this.isLoopHead(scope) && this.findEnd(body, false);
    const end = this.isLoopHead(scope) && loopEnd ? loopEnd : this.at(scope).last;
    for (
      let before = keyword;
      before === keyword || this.at(before).text === ',';
      before = this.findEnd(before + 1, true)
    ) {
      this.declare(this.getDeclaredNames(before + 1), scope, end);
    }
  }

  /** Returns the index of the token after the statement or list item at `start`. */
  private findEnd(start: number, endsAtComma: boolean): number {
    let index = start;
    do index = this.at(index).last + 1;
    while (
      !/^[;)\]}]$/.test(this.at(index).text) &&
      !(endsAtComma && this.at(index).text === ',') &&
      !(this.at(index).mayStartStatement && this.at(index).kind === 'name')
    );
    return index;
  }

  /** `from` is -1 at the top level, where nothing is shadowed. */
  private declare(names: Token[], from: number, to: number): void {
    for (const name of names) {
      this.declared.add(name);
      if (from < 0) continue;
      if (!this.shadows.has(name.text)) this.shadows.set(name.text, []);
      this.shadows.get(name.text)?.push([from, to]);
    }
  }
}
