export interface RequiredModule {
  readonly exports: unknown;
  readonly filename?: string;
  readonly children?: RequiredModule[];
}

export interface AsyncStorage {
  getStore(): unknown;
  run<Result>(value: unknown, body: () => Result): Result;
}

/**
 * Everything that the library needs from a runtime. There is a host for Node (also Bun and Deno) and one for browsers.
 */
export interface Host {
  /** Returns `undefined` if the runtime cannot tell. */
  isProxy(value: unknown): boolean | undefined;
  isMap(value: unknown): value is Map<unknown, unknown>;
  isPromise(value: unknown): value is Promise<unknown>;
  isGeneratorFunction(value: unknown): boolean;
  isModuleNamespaceObject(value: unknown): boolean;
  /** Compares two instances of a class whose contents are internal, such as `Date`, `Map` or `Buffer`. */
  equalContents(expected: object, actual: object, equal: (one: unknown, other: unknown) => boolean): boolean;
  /** Formats a value on one short line, for a message. */
  inspect(value: unknown): string;

  /** Runs `work` after the current code has returned. Fake timers do not delay it. */
  runAfterReturn(work: () => void): void;
  /** Creates an `AsyncLocalStorage`. It is `undefined` if the runtime has none. */
  readonly createAsyncStorage: (() => AsyncStorage) | undefined;
  /** `isEnding` means that the process is exiting, so the warning must be printed synchronously. */
  warn(message: string, type: string, code: string, isEnding: boolean): void;
  listenForExit(listener: () => void, listening: boolean): void;

  /** Returns the module's name if `owner` is a builtin module. */
  getBuiltinName(owner: object): string | undefined;
  /** Returns every builtin module that the program may have taken a function from. */
  listBuiltins(): object[];
  /** If `owner` may be a builtin, returns the function that updates its named imports after a change. */
  getBuiltinImportUpdater(owner: object): (() => void) | undefined;
  /** The modules that `require` has loaded, by their ids. */
  requireCache(): Record<string, RequiredModule | undefined>;
}
