// What the scanner finds in a source.

export interface Export {
  readonly name: string;
  /** The local variable. It is `undefined` for a re-export and for an anonymous default export. */
  readonly local: string | undefined;
}

/** A default export that does not declare a variable. */
export interface UnnamedDefault {
  /** The range from `export` up to where a name would go. */
  readonly start: number;
  readonly end: number;
  /** `class`, `async function*` and so on. It is `undefined` for an expression. */
  readonly keyword: string | undefined;
  /** The `name` in `export default name`. */
  readonly copyOf: string | undefined;
}

/** A variable at the top level. */
export interface Variable {
  /** The position of its declaration. */
  readonly start: number;
  readonly isConstant: boolean;
  /** The position of its initial value. It is `undefined` for a variable in a pattern. */
  readonly value: number | undefined;
  /** True for a constant number, string, object or array literal, which cannot be a function. */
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
  /** True if the statement declares the first term. */
  readonly isDeclaration: boolean;
  /** True if the last term is the whole assigned value. */
  readonly copiesLast: boolean;
}

export interface Outline {
  /** True if the source still has an `import` or `export` statement after its types are erased. */
  readonly isModule: boolean;
  readonly exports: Export[];
  /** True if the source has a default import. */
  readonly importsDefault: boolean;
  /** The local names that the imports declare. */
  readonly imported: Set<string>;
  readonly variables: Map<string, Variable>;
  /** There are several only if TypeScript overloads the default function. */
  readonly unnamed: UnnamedDefault[];
  /** Empty for an ES module. */
  readonly chains: Chain[];
  /** True if a top-level statement declares a test or a suite. */
  readonly declaresTests: boolean;
  /** tsx sets `__filename` and wraps the whole source in a function. This is the range of that function's body. */
  readonly wrapped: { start: number; end: number } | undefined;
}
