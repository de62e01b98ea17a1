// The agreement between the plugins, which rewrite modules, and the library, which fakes them.
// They meet at a global, since either may be loaded without the other.

import { BUILD } from './build.js';

export const REGISTRY = '__fakethrough__';
/** The key on `process` of the function that gives a realm its registry, where the runner makes the realms. */
export const GET_REGISTRY: symbol = Symbol.for('fakethrough.registry');
/** The key on the global object of the function that makes every dummy act as its original, or ends that. */
export const SET_BYPASSED: unique symbol = Symbol.for('fakethrough.bypass');
/** It grows whenever one side could no longer read what the other writes. */
export const REGISTRY_FORMAT = 2;

export function describeVersionClash(hookVersion: string, libraryVersion: string): string {
  return `The flag or the plugin is of fakethrough ${hookVersion}, but the test has loaded fakethrough ${libraryVersion}. Install one version: npm ls fakethrough shows them.`;
}

/** A variable that holds `holder[key]` for an import of CommonJS, and must follow it. */
export type LiveImport = [position: number, holder: unknown, key: string];

/** What a rewritten module hands in when it has run. Its variables go by their position. */
export interface InstrumentedModule {
  readonly url: string;
  /** Gives a variable, or with `box` sets it. */
  access(position: number, box?: [value: unknown]): unknown;
  /** The names of the exported variables, each between spaces. A search looks first where it finds its key. */
  readonly names: string;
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
  readonly defaultCopy?: [copy: number, name: number];
  /** Its default export, if that had no name. */
  readonly unnamed?: unknown;
  /** In a compiled module: its exports, and for each export the keys there and the variables that stand for it. */
  readonly exports?: unknown;
  readonly aliases?: (string | number)[][];
  /** The objects that a compiler's helper has made of its imports. Each has the real module as its `default`. */
  readonly views?: unknown[];
  readonly imports?: LiveImport[];
}

/** What a plugin has learnt of a source, apart from its variables. */
export interface SkipReport {
  readonly url: string;
  /** Why it was left as it was. */
  readonly skipped?: string;
}

/** What `importAnew` asks of the flag. */
export interface CopyOrder {
  readonly load: () => unknown;
  /** `load` may be a compiled `import()`. */
  readonly mayRequireLater: boolean;
  readonly standIns: [specifier: string, standIn: object][];
  /** The URL of the calling file. */
  readonly caller: string;
  /** The URLs of the own modules that must not be copied. */
  readonly shared: string[];
  refuse(code: 'INVALID_ARGUMENT' | 'NO_EFFECT', message: string): Error;
}

export type MakeCopy = (order: CopyOrder) => unknown;

export interface Registry {
  readonly format: typeof REGISTRY_FORMAT;
  /** The build that made it. */
  readonly build: string;
  readonly realm: object;
  /** The runner whose own modules are being opened, if any. Node's loader does not see those. */
  runner: string | undefined;
  readonly reports: SkipReport[];
  /** Oldest first. They are held weakly, since a runner may drop a module. Each module holds its own entry. */
  readonly opened: WeakRef<InstrumentedModule>[];
  /** Those of them that have `imports` or `views`. */
  readonly importers: WeakRef<InstrumentedModule>[];
  /** `module` also lives as long as `anchor`, or with `true` for good. Returns it. */
  add(module: InstrumentedModule, anchor?: unknown): InstrumentedModule;
  /** Brings the lists up to date with what a plugin learns late, or on another thread. */
  collect(): void;
  /** Only on Node's own loader. The first call loads what that takes. */
  copier?(): MakeCopy;
}

/** The registry of `realm`, made on first use. A runner may have copied another realm's into it. */
export function getOrCreateRegistry(realm: object, runner?: string, beforeAdding?: (url: string) => void): Registry {
  const known = (realm as { [REGISTRY]?: Registry })[REGISTRY];
  if (known?.realm === realm) {
    known.runner ??= runner;
    return known;
  }
  const { defineProperty, getOwnPropertyDescriptor } = Reflect;
  const [Weak, modulesByAnchor] = [WeakRef, new WeakMap<object, InstrumentedModule>()];
  const anchor = modulesByAnchor.set.bind(modulesByAnchor);
  const permanentModules: InstrumentedModule[] = [];
  const value: Registry = {
    format: REGISTRY_FORMAT,
    build: BUILD,
    realm,
    runner,
    reports: [],
    opened: [],
    importers: [],
    add(module, to) {
      const { unnamed } = module;
      beforeAdding?.(module.url);
      const ref = new Weak(module);
      value.opened[value.opened.length] = ref;
      if (module.imports || module.views) value.importers[value.importers.length] = ref;
      if (to === true) permanentModules[permanentModules.length] = module;
      else if ((typeof to === 'object' && to) || typeof to === 'function') anchor(to, module);
      const name = typeof unnamed === 'function' && getOwnPropertyDescriptor(unnamed, 'name')?.value;
      if (name === 'default$$' || name === '__vite_ssr_export_default__')
        defineProperty(unnamed as object, 'name', { value: 'default' });
      return module;
    },
    collect() {},
  };
  // The library of version 0.1.0 reads this, and checks no format.
  defineProperty(value, 'modules', {
    get() {
      throw new TypeError(describeVersionClash(BUILD, '0.1.0'));
    },
  });
  defineProperty(realm, REGISTRY, { value, configurable: true, enumerable: false });
  return value;
}
