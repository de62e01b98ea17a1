// The interface between the plugins, which instrument modules, and the library, which fakes their exports. The two
// share a global registry, because either can be loaded without the other.

import { BUILD } from './build.js';
import { regexpExec } from './primordials.js';

export const REGISTRY = '__fakethrough__';
/** Jest creates a realm for each test file. `process[GET_REGISTRY](realm)` returns the registry of such a realm. */
export const GET_REGISTRY: symbol = Symbol.for('fakethrough.registry');
/** `globalThis[SET_BYPASSED]` is the library's `setFakesBypassed`. The hooks call it around their own work. */
export const SET_BYPASSED: unique symbol = Symbol.for('fakethrough.bypass');
/** Increase this whenever a plugin and a library of different builds could no longer understand each other. */
export const REGISTRY_FORMAT = 2;

/** Marks the URL of an ES module that `importAnew` has loaded. The number identifies the call. */
export const RELOAD_TAG: RegExp = /[?&]fakethrough=(\d+)/;

export function describeVersionClash(hookVersion: string, libraryVersion: string): string {
  return `The register hook or plugin is of fakethrough ${hookVersion}, but the test has loaded fakethrough ${libraryVersion}. Run npm ls fakethrough, and keep only one version.`;
}

/** A binding that holds an imported `owner[key]`, and must be updated when that property changes. */
export type LiveImport = [position: number, owner: unknown, key: string];

/** The object that an instrumented module registers after it has run. Its top-level bindings are numbered from 0. */
export interface InstrumentedModule {
  readonly url: string;
  /** Reads a binding. With `box`, it assigns `box[0]` to the binding instead. */
  access(position: number, box?: [value: unknown]): unknown;
  /**
   * The names of the exported bindings, like `' now year '`. A search starts with the modules that have its key here.
   */
  readonly names: string;
  readonly count: number;
  /** The number of exported bindings. They come first. */
  readonly exported: number;
  /** The position of the first binding that the option `copies` may change. */
  readonly firstCopy: number;
  /** True if the source is a test file, or a bundle that contains one. */
  readonly isTest?: boolean;
  /** True for a package's ES module entry that re-exports its CommonJS entry: `export const get = cjs.get`. */
  readonly isWrapper?: boolean;
  /** For `export default name`: the positions of the default export and of `name`. */
  readonly defaultCopy?: [copy: number, name: number];
  /** The default export, if it had no name in the source. */
  readonly unnamed?: unknown;
  /** For a module compiled to CommonJS: its exports object. `aliases` lists the keys and bindings of each export. */
  readonly exports?: unknown;
  readonly aliases?: (string | number)[][];
  /**
   * The interop namespaces that a compiler's helper has created for the imports. Each has the real module as `default`.
   */
  readonly views?: unknown[];
  readonly imports?: LiveImport[];
}

/** Says that a plugin could not instrument a source. */
export interface SkipReport {
  readonly url: string;
  /** The reason. */
  readonly skipped?: string;
}

export interface Registry {
  readonly format: typeof REGISTRY_FORMAT;
  /** The build of the library that created this registry. */
  readonly build: string;
  readonly realm: object;
  /** The runner whose plugin instruments the project's modules, if any. Node's loader does not see those modules. */
  runner: string | undefined;
  readonly reports: SkipReport[];
  /**
   * The instrumented modules, oldest first. The references are weak, because a runner may drop a module. Each module
   * keeps its own entry alive.
   */
  readonly opened: WeakRef<InstrumentedModule>[];
  /** The same list without the ES modules of `importAnew`, which Node never frees. Version 0.2.0 does not have it. */
  readonly withoutReloads?: WeakRef<InstrumentedModule>[];
  /** The instrumented modules that have `imports` or `views`. */
  readonly importers: WeakRef<InstrumentedModule>[];
  /**
   * Registers `module` and returns it. It is kept alive for as long as `anchor` is, or forever if `anchor` is `true`.
   */
  add(module: InstrumentedModule, anchor?: unknown): InstrumentedModule;
  /** Updates the lists with anything that the plugin has learned since, or on another thread. */
  collect(): void;
  /** Loads the hook half of `importAnew`, and returns its `Reloader`. Only Node's register hook sets this. */
  getReloader?(): unknown;
  /**
   * The exports of primordials.ts and real-disk.ts, as the register hook captured them before any test. The hook half of
   * `importAnew` loads during a test, when it would capture dummies. So the build makes its imports read this instead.
   */
  captured?: object;
}

/**
 * Returns the registry of `realm`, and creates it on first use. A runner may have copied the global from another realm,
 * so the registry's `realm` is checked.
 */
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
  const withoutReloads: WeakRef<InstrumentedModule>[] = [];
  const value: Registry = {
    format: REGISTRY_FORMAT,
    build: BUILD,
    realm,
    runner,
    reports: [],
    opened: [],
    withoutReloads,
    importers: [],
    add(module, to) {
      const { unnamed } = module;
      beforeAdding?.(module.url);
      const ref = new Weak(module);
      value.opened[value.opened.length] = ref;
      if (!regexpExec(RELOAD_TAG, module.url)) withoutReloads[withoutReloads.length] = ref;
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
  // Version 0.1.0 of the library reads this property without checking the format.
  defineProperty(value, 'modules', {
    get() {
      throw new TypeError(describeVersionClash(BUILD, '0.1.0'));
    },
  });
  defineProperty(realm, REGISTRY, { value, configurable: true, enumerable: false });
  return value;
}
