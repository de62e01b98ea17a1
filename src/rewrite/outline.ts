// What the scanner finds in a source.

export interface Export {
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

/** A variable at the top level. */
export interface Variable {
  /** Where its declaration begins. */
  readonly start: number;
  readonly isConstant: boolean;
  /** Where the value begins that it alone is given there. */
  readonly value: number | undefined;
  /** It is set to a number, a text, an object or the like, and so is no function. */
  readonly isLiteral: boolean;
}

/** A variable, or a key of `exports`. */
export interface Term {
  readonly name: string;
  readonly isKey: boolean;
}

/** A statement like `name = exports.key = …`, as tsc, Babel and Rollup write them. */
export interface Chain {
  readonly terms: Term[];
  /** It declares the first term. */
  readonly isDeclaration: boolean;
  /** The last term is the whole value. */
  readonly copiesLast: boolean;
}

export interface Outline {
  /** It has an `import` or an `export` statement that is left when types are erased, which only an ES module can. */
  readonly isModule: boolean;
  readonly exports: Export[];
  /** It has a default import. */
  readonly importsDefault: boolean;
  /** The local names that the imports declare. */
  readonly imported: Set<string>;
  readonly variables: Map<string, Variable>;
  /** Several only where TypeScript overloads a function. */
  readonly unnamed: Unnamed[];
  /** Only in CommonJS. */
  readonly chains: Chain[];
  /** A statement at its top level declares a test or a suite. */
  readonly declaresTests: boolean;
  /** The body of the function that a compiler has wrapped the whole source in, after setting `__filename`. */
  readonly wrapped: { start: number; end: number } | undefined;
}
