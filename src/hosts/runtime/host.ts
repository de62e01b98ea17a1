export interface RequiredModule {
  readonly exports: unknown;
  readonly filename?: string;
  readonly children?: RequiredModule[];
}

export interface AsyncStorage {
  getStore(): unknown;
  run<Result>(value: unknown, body: () => Result): Result;
}

/** What the library needs from a runtime. Node is one, which Bun and Deno pass for, and the browser is the other. */
export interface Host {
  /** `undefined` if the runtime does not tell. */
  isProxy(value: unknown): boolean | undefined;
  isMap(value: unknown): value is Map<unknown, unknown>;
  isPromise(value: unknown): value is Promise<unknown>;
  isGeneratorFunction(value: unknown): boolean;
  isModuleNamespaceObject(value: unknown): boolean;
  /** Compares two values of one class that hide their contents: dates, maps, buffers and so on. */
  equalContents(expected: object, actual: object, equal: (one: unknown, other: unknown) => boolean): boolean;
  /** A value on one short line, for a message. */
  inspect(value: unknown): string;

  /** Runs `work` once the running code has returned, and under fake timers too. */
  runAfterReturn(work: () => void): void;
  /** Makes a store whose value follows code past every `await`, if the runtime has such a thing. */
  readonly createAsyncStorage: (() => AsyncStorage) | undefined;
  /** `isEnding` says that no later tick will run. */
  warn(message: string, type: string, code: string, isEnding: boolean): void;
  listenForExit(listener: () => void, listening: boolean): void;

  /** The name of the builtin module that `holder` is. */
  getBuiltinName(owner: object): string | undefined;
  /** Every builtin module that can have handed out a function. */
  listBuiltins(): object[];
  /** What must run after a change to `holder` for named imports to follow, if it may be a builtin. */
  getBuiltinImportUpdater(owner: object): (() => void) | undefined;
  /** The modules that `require` has loaded, by their ids. */
  requireCache(): Record<string, RequiredModule | undefined>;
}
