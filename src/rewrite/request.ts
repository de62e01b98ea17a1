/** Describes how the generated code reaches the registry. */
export interface Channel {
  /** The runner that will run the source. It is omitted for Node's own loader. */
  readonly runner?: string;
  /** True if the source runs in a realm that has no registry yet, and must get one from `process`. */
  readonly asksForRegistry?: boolean;
  readonly hasCoverage?: boolean;
}

export interface RewriteRequest extends Channel {
  readonly url?: string;
  /** If this is omitted, a source with an `import` or `export` statement is a module. */
  readonly format?: 'module' | 'commonjs' | undefined;
  readonly isTypeScript?: boolean;
  /** The text to scan if the source has JSX. All tokens outside the JSX keep their positions. */
  readonly sourceWithoutJsx?: string | undefined;
  /** True for a project module. Its private bindings are instrumented too, unless it is a test. */
  readonly isProject?: boolean;
  readonly loadsLibrary?: boolean;
  /** The variable that holds the exports, if the runner compiles ES modules into functions. */
  readonly exportsObject?: string | undefined;
}
