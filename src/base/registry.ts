// The agreement between the plugins, which rewrite modules, and the library, which fakes them.
// They meet at a global, since either may be loaded without the other.

export const REGISTRY = '__fakethrough__';

/** A variable that holds `holder[key]` for an import of CommonJS, and must follow it. */
export type LiveImport = [position: number, holder: unknown, key: string];

/** What a rewritten module hands in when it has run. Its variables go by their position. */
export interface OpenedModule {
  readonly url: string;
  /** Gives a variable, or with `box` sets it. */
  access(position: number, box?: [value: unknown]): unknown;
  readonly count: number;
  /** How many of the variables, from the first, are exported. */
  readonly exported: number;
  /** The option `copies` may change the variables from this one on. */
  readonly firstCopy: number;
  /** The source shows that it is a test, or a bundle with one in it. */
  readonly isTest?: boolean;
  /** It is an ES module of a package that exports members of what it imports, as the second entry of CommonJS does. */
  readonly isWrapper?: boolean;
  /** After `export default name`: the default export, and the variable that it copies. */
  readonly twins?: [copy: number, name: number];
  /** Its default export, if that had no name. */
  readonly unnamed?: unknown;
  /** In a compiled module: its exports, and for each export the keys there and the variables that stand for it. */
  readonly exports?: unknown;
  readonly aliases?: (string | number)[][];
  /** The objects that a compiler's helper has made of its imports. Each has the real module as its `default`. */
  readonly views?: unknown[];
  readonly imports?: LiveImport[];
}

/** What an `import` or an `export … from` takes. */
export interface Import {
  readonly from: string;
  /** Each name, with the local one if it has one. */
  readonly names: [name: string, local?: string][];
  /** For `import * as`, the members that the source reads on it. For `export *`, `true`. */
  readonly whole?: string[] | true;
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
  /** Its named imports of this CommonJS module follow fakes. */
  readonly follows?: string;
  /** This import of its leads to an ES module, though `require` may find CommonJS there. */
  readonly findsModule?: string;
}

export interface Registry {
  readonly realm: object;
  /** The runner whose own modules are being opened, if any. Node's loader does not see those. */
  runner: string | undefined;
  readonly reports: Report[];
  /** Oldest first. They are held weakly, since a runner may drop a module. Each module holds its own entry. */
  modules: WeakRef<OpenedModule>[];
  /** `module` also lives as long as `anchor`, or with `true` for good. Returns it. */
  add(module: OpenedModule, anchor?: unknown): OpenedModule;
  /** Hears of each module that is added. */
  added: ((module: OpenedModule) => void) | undefined;
  /** Fetches the reports that were made on another thread. */
  collect(): void;
}

/** The registry of `realm`, made on first use. A runner may have copied another realm's into it. */
export function registryFor(realm: object, runner?: string, beforeAdding?: (url: string) => void): Registry {
  const known = (realm as { [REGISTRY]?: Registry })[REGISTRY];
  if (known?.realm === realm) {
    known.runner ??= runner;
    return known;
  }
  const { defineProperty, getOwnPropertyDescriptor } = Reflect;
  const [Weak, anchored] = [WeakRef, new WeakMap<object, OpenedModule>()];
  const anchor = anchored.set.bind(anchored);
  const lasting: OpenedModule[] = [];
  const value: Registry = {
    realm,
    runner,
    reports: [],
    modules: [],
    add(module, to) {
      const { unnamed } = module;
      beforeAdding?.(module.url);
      value.modules[value.modules.length] = new Weak(module);
      if (to === true) lasting[lasting.length] = module;
      else if ((typeof to === 'object' && to) || typeof to === 'function') anchor(to, module);
      const name = typeof unnamed === 'function' && getOwnPropertyDescriptor(unnamed, 'name')?.value;
      if (name === 'default$$' || name === '__vite_ssr_export_default__')
        defineProperty(unnamed as object, 'name', { value: 'default' });
      value.added?.(module);
      return module;
    },
    added: undefined,
    collect() {},
  };
  defineProperty(realm, REGISTRY, { value, configurable: true, enumerable: false });
  return value;
}
