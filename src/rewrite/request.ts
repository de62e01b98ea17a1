/** How that code gets to the registry. */
export interface Channel {
  /** The runner that will run the source. Without one, it is Node. */
  readonly runner?: string;
  /** Nothing has made a registry where the source runs, so it must ask `process` for one. */
  readonly asksForRegistry?: boolean;
  /** Coverage is being measured. */
  readonly hasCoverage?: boolean;
}

export interface RewriteRequest extends Channel {
  readonly url?: string;
  /** Left out, an `import` or `export` statement makes it a module. */
  readonly format?: 'module' | 'commonjs' | undefined;
  readonly isTypeScript?: boolean;
  /** What to read in place of a source that has JSX. Every token outside of that stands where it does there. */
  readonly sourceWithoutJsx?: string | undefined;
  /** It is the project's own, so its private variables are opened too, unless it is a test. */
  readonly isProject?: boolean;
  readonly loadsLibrary?: boolean;
  /** The variable in which the runner keeps the exports of an ES module, if it compiles those. */
  readonly exportsObject?: string | undefined;
}
