// The agreement between the plugins, which rewrite modules, and the library, which fakes them.
// They meet at a global, since either may be loaded without the other.

export const REGISTRY = '__fakethrough__';

/** A getter and a setter for one variable of a module, and the position of the variable that it copies. */
export type Accessors = [get: () => unknown, set: (value: unknown) => void, twin?: number];

/** What a rewritten module hands in when it has run. */
export interface OpenedModule {
  readonly variables: () => Accessors[];
  /** How many of the variables, from the first, are exported. */
  readonly exported: number;
  /** It is the project's own, and no test: the option `copies` may change any of its variables. */
  readonly own?: boolean;
  /**
   * In a compiled module: its `exports`, and for each key there the position of the variable that was
   * assigned to it.
   */
  readonly exports?: object;
  readonly keys?: [key: string, position: number][];
  /** Its default export, if that had no name. */
  readonly unnamed?: unknown;
}

/** What one `import` statement takes by name. */
export interface Import {
  readonly from: string;
  readonly names: string[];
}

/** What a plugin has learnt of a source, apart from its variables. */
export interface Report {
  readonly url: string;
  /** Why it was left as it was. */
  readonly skipped?: string;
  readonly imports?: Import[];
  readonly isTest?: boolean;
  /** It is CommonJS, and an ES module has imported it. */
  readonly isCommonJs?: boolean;
}

export interface Registry {
  /** The runner whose own modules are being opened, if any. Node's loader does not see those. */
  runner: string | undefined;
  readonly modules: OpenedModule[];
  readonly reports: Report[];
  add(module: OpenedModule): void;
  /** Fetches the reports that were made on another thread. */
  collect(): void;
}

/**
 * The registry of this realm, made on first use. One that serves no runner is replaced for a runner,
 * which may have copied it from outside. This refers to nothing around it, since its text is also put into sources.
 */
export function registryFor(runner: string | undefined): Registry {
  const holder = globalThis as { __fakethrough__?: Registry };
  if (holder.__fakethrough__ && (!runner || holder.__fakethrough__.runner)) return holder.__fakethrough__;
  const { defineProperty, getOwnPropertyDescriptor } = Reflect;
  const value: Registry = {
    runner,
    modules: [],
    reports: [],
    add(module) {
      const { unnamed } = module;
      value.modules[value.modules.length] = module;
      if (typeof unnamed === 'function' && getOwnPropertyDescriptor(unnamed, 'name')?.value === 'default$$') {
        defineProperty(unnamed, 'name', { value: 'default' });
      }
    },
    collect() {},
  };
  defineProperty(globalThis, '__fakethrough__', { value, configurable: true, enumerable: false });
  return value;
}
