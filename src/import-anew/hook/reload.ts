// The state of one `importAnew` call on the main thread: its stand-ins, and the CommonJS modules that it has loaded.

import { apply, get } from '../../base/primordials.js';
import { type InstrumentedModule, REGISTRY, type Registry } from '../../base/registry.js';
import { isObject } from '../../base/values.js';
import { withoutFakes } from '../../base/without-fakes.js';
import { fillFacade } from '../../plugins/facade.js';
import { normalizeFormat } from '../../plugins/node/node-loader.js';
import { enterRealDisk, onRealDisk } from '../../plugins/node/real-disk.js';
import { stripTypes } from '../../plugins/strip-types.js';
import { toLiteral } from '../../rewrite/edits.js';
import { isEsModule } from '../../rewrite/scan.js';
import type { ReloadRequest, StandIn } from '../request.js';
import { createPlan, resolveCached } from './create-plan.js';
import { forwardProperties, mergeImported, mergeRequired, toRequired } from './exports.js';
import { type CommonJsModule, Module, toUrl, tryResolve } from './node-module.js';
import { createRequireError } from './not-installed.js';
import {
  createKeyFinder,
  type FindKey,
  isReloadable,
  isReloaded,
  type Key,
  MARKER,
  type Marker,
  type Plan,
} from './plan.js';
import { NOT_REPLACED, PrivateCache, probeOtherLoaders } from './private-cache.js';
import { IMPORT_REQUEST, type Import, redirectImports } from './sources.js';

const { fileURLToPath } = process.getBuiltinModule('url');
const { isModuleNamespaceObject } = process.getBuiltinModule('util').types;

export const registry: Registry = get(globalThis, REGISTRY);

/** The calls that generated modules may refer to by id. A call without ES modules is removed, so that it can be freed. */
export const reloadsById: Map<number, Reload> = new Map();
/** The call that each CommonJS module, or each `require` from `createRequire`, belongs to. */
export const reloadsByModule: WeakMap<CommonJsModule, Reload> = new WeakMap();
/** Set for a moment, while we ask a `require` from `createRequire` for the module that it belongs to. */
export const adoption: { reload: Reload | undefined } = { reload: undefined };

/** In Node 20.17 and 20.18, any string as the format of `_compile` would mean "is an ES module". */
const TAKES_FORMAT = !/^20\.1[78]\./.test(process.versions.node);

export function sendMarker(marker: Marker, options?: ImportCallOptions): Promise<{ default: unknown }> {
  return withoutFakes(() => import(MARKER + JSON.stringify(marker), options));
}

export class Reload {
  readonly plan: Plan;
  /** The positions of the keys whose stand-ins were loaded. */
  readonly usedKeys: Set<number> = new Set();
  readonly cache: PrivateCache = new PrivateCache((file) => withoutFakes(() => isReloaded(toUrl(file), this.plan)));
  /** True once `load` has imported or required a module. */
  hasRoot = false;
  /** True once an ES module may refer to this call. */
  hasImports = false;
  private readonly standIns: StandIn[];
  private findKey: FindKey | undefined;
  /** By the position of the key, so that each `require` of a stand-in gets the same object. */
  private readonly required = new Map<number, unknown>();
  private readonly failures = new Map<string, unknown>();

  constructor(readonly request: ReloadRequest) {
    const givenStandIns = request.standIns.map(({ standIn }) => standIn);
    this.standIns = [{ kind: 'whole', exports: this.createModuleBuiltin() }, ...givenStandIns];
    this.plan = createPlan(request);
  }

  /** Returns a stand-in for `node:module`, whose `createRequire` makes a `require` that belongs to this call. */
  private createModuleBuiltin(): object {
    const createRequire = (from: string): unknown => {
      const require = Module.createRequire(from);
      adoption.reload = this;
      require(IMPORT_REQUEST);
      require.cache = this.cache.getView() as NodeJS.Require['cache'];
      return require;
    };
    const builtin: object = new Proxy(Module, {
      get: (_, key) => (key === 'createRequire' ? createRequire : key === 'Module' ? builtin : get(Module, key)),
    });
    return builtin;
  }

  matchKey(specifier: string, parentURL: string, resolved: string | undefined): number | undefined {
    this.findKey ??= createKeyFinder(this.plan, (key, base) => [resolveCached(key.specifier, base)]);
    return this.findKey(specifier, parentURL, resolved);
  }

  /** Returns the URL of a `require`, and the position of its stand-in. Throws if that stand-in is `REMOVE`. */
  resolve(
    specifier: string,
    parent: CommonJsModule,
    resolve: () => string,
    isRoot = false,
  ): { url: string | undefined; position: number | undefined } {
    const url = tryResolve(resolve);
    if (isRoot && this.plan.shallow) return { url, position: undefined };
    const position = this.matchKey(specifier, toUrl(parent.filename ?? 'eval'), url);
    if (position !== undefined && this.standIns[position]?.kind === 'removed') {
      this.usedKeys.add(position);
      const requireStack: string[] = [];
      for (let module: CommonJsModule | undefined = parent; module; module = module.parent)
        requireStack.push(module.filename);
      throw createRequireError(specifier, requireStack);
    }
    return { url, position };
  }

  /** `loadShared` is Node's usual `require`. `isRoot` is true if the `load` function itself is requiring. */
  require(
    specifier: string,
    parent: CommonJsModule,
    resolve: () => string,
    loadShared: () => unknown,
    isRoot: boolean,
  ): unknown {
    this.hasRoot ||= isRoot;
    const { position, file } = onRealDisk(() => {
      const { url, position } = this.resolve(specifier, parent, resolve, isRoot);
      if (position !== undefined || !url) return { position };
      if (isRoot) this.checkRoot(specifier, url);
      return { file: isReloaded(url, this.plan) ? fileURLToPath(url) : undefined };
    });
    if (position !== undefined) return this.requireStandIn(position, loadShared);
    if (!file) return loadShared();
    const replacement = onRealDisk(() => probeOtherLoaders(file, parent, loadShared));
    return replacement === NOT_REPLACED ? this.load(file, parent) : replacement;
  }

  private requireStandIn(position: number, loadShared: () => unknown): unknown {
    const standIn = this.standIns[position] as Exclude<StandIn, { kind: 'removed' }>;
    const real = standIn.kind === 'partial' ? loadShared() : undefined;
    return withoutFakes(() => {
      this.usedKeys.add(position);
      if (!this.required.has(position)) {
        const onMissing = (name: string): never => this.throwMissingExport(position, name);
        this.required.set(
          position,
          standIn.kind === 'partial' ? mergeRequired(standIn, real, onMissing) : toRequired(standIn.exports),
        );
      }
      return this.required.get(position);
    });
  }

  private throwMissingExport(position: number, name: string): never {
    const reason = `withOriginal() replaces '${name}', but ${toLiteral(this.plan.keys[position]?.specifier)} has no such export.`;
    throw this.request.createError(
      'MISSING_KEY',
      `${reason} Check its spelling, or use a stand-in without withOriginal().`,
    );
  }

  createImport(file: string): Import {
    return (specifier, options) =>
      withoutFakes(() => {
        this.hasImports = true;
        reloadsById.set(this.plan.id, this);
        return sendMarker(
          { is: 'import', plan: this.plan, specifier: `${specifier}`, parentURL: toUrl(file) },
          options,
        );
      });
  }

  /** Runs a CommonJS or JSON file, unless this call has run it already. Only the module's own code sees fakes. */
  load(file: string, parent?: CommonJsModule): unknown {
    const { modules } = this.cache;
    let leave = enterRealDisk();
    try {
      const known = modules.get(file);
      if (known) return known.exports;
      // Node tells `--watch` about a file in `Module._load`, which we do not call.
      if (process.env.WATCH_REPORT_DEPENDENCIES) process.send?.({ 'watch:require': [file] });
      const module = new Module(file);
      // If the constructor got the parent, the parent would keep this module alive. With no parent at all, a module may
      // think that it is the program's entry file.
      Object.defineProperty(module, 'parent', { value: parent, configurable: true, writable: true });
      module._compile = (source, _, format) => {
        const run = this.prepareCompile(module, source, normalizeFormat(format));
        leave();
        try {
          return run();
        } finally {
          leave = enterRealDisk();
        }
      };
      modules.set(file, module);
      reloadsByModule.set(module, this);
      try {
        module.load(file);
      } catch (error) {
        modules.delete(file);
        throw error;
      }
      // This lets `faker(fn)` find the exports, since they are not in `require.cache`.
      const { exports } = module;
      registry.add({ url: file, access() {}, names: ' ', count: 0, exported: 0, firstCopy: 0, exports }, module);
      return exports;
    } finally {
      leave();
    }
  }

  /** Returns the function that runs the module. */
  private prepareCompile(module: CommonJsModule, source: string, format: string | undefined): () => unknown {
    const file = module.filename;
    if (!format || format === 'typescript' ? isEsModule(source) : format.startsWith('module')) {
      const reason = `importAnew() cannot load ${file} anew, because it is an ES module that require() loads.`;
      throw this.request.createError('NO_EFFECT', `${reason} Use import, give it a stand-in, or set shallow: true.`);
    }
    const isTypeScript = !!format?.endsWith('typescript');
    // `import('./a')` can also be a type. Stripping keeps every token in place, but transforming does not.
    const stripsFirst = isTypeScript && source.includes('import') && get(process.features, 'typescript') === 'strip';
    const code = redirectImports(stripsFirst ? stripTypes(source) : source, this.createImport(file));
    // Without a format, Node might decide that it is an ES module after all, and share it.
    const fixedFormat = isTypeScript ? 'commonjs-typescript' : 'commonjs';
    const usesCache = source.includes('cache');
    return () => {
      const cancel = usesCache ? this.cache.giveViewToNextRequire() : undefined;
      try {
        return apply(Module.prototype._compile, module, [code, file, TAKES_FORMAT ? fixedFormat : undefined]);
      } finally {
        cancel?.();
      }
    };
  }

  // Generated ES modules call the remaining methods. See import-hooks.ts.

  /** Tells this thread which module the `import` hooks have found to be the root. */
  withRoot(root: string | undefined): this {
    if (root && !this.plan.root) {
      this.plan.root = root;
      this.findKey = undefined;
    }
    return this;
  }

  /** Throws if `load` may not load this module itself. */
  checkRoot(specifier: string, url: string): void {
    const { plan, request } = this;
    const start = `importAnew() cannot load ${toLiteral(specifier)} anew`;
    if (plan.fakedFiles.includes(url)) {
      const reason = 'one of its exports is faked, and a new instance would lose that fake.';
      throw request.createError(
        'NO_EFFECT',
        `${start}: ${reason} Create that fake on the module that importAnew() returns instead.`,
      );
    }
    if (!isReloadable(url, plan)) {
      const fix = 'Load a project module, or list the package in the option packages.';
      throw request.createError('NO_EFFECT', `${start}: builtins, mocked modules and packages stay shared. ${fix}`);
    }
    if (plan.shallow && this.withRoot(url).plan.root !== url) {
      const reason = `with shallow: true it loads one module, and it has already loaded ${plan.root}.`;
      throw request.createError('INVALID_ARGUMENT', `${start}: ${reason} Call importAnew() once for each module.`);
    }
  }

  /** Loads `file`, and gives its exports to `proxyModule`, which Node has created for the importer. */
  loadForImport(file: string, proxyModule: CommonJsModule): unknown {
    delete Module._cache[proxyModule.filename];
    try {
      proxyModule.exports = this.load(file);
    } catch (error) {
      // If we threw here, Node 20 would also report an unhandled rejection.
      withoutFakes(() => this.failures.set(file, error));
    }
    return proxyModule.exports;
  }

  rethrow(file: string): void {
    withoutFakes(() => {
      if (this.failures.has(file)) throw this.failures.get(file);
    });
  }

  /** Sets the exports of the ES module that was generated for a stand-in. `real` is the namespace for `withOriginal`. */
  fillStandIn(position: number, url: string, access: InstrumentedModule['access'], real: object): void {
    const standIn = this.standIns[position] as Exclude<StandIn, { kind: 'removed' }>;
    withoutFakes(() => {
      this.usedKeys.add(position);
      let { exports } = standIn;
      if (standIn.kind === 'partial')
        exports = mergeImported(standIn, real, (name) => this.throwMissingExport(position, name));
      // A fake on a namespace changes the module behind it. Through getters, the importers follow that too.
      else if (isModuleNamespaceObject(exports)) exports = forwardProperties({ default: exports }, exports as object);
      const { names } = this.plan.keys[position] as Key;
      fillFacade(registry, url, isObject(exports) ? exports : { default: exports }, names, access);
    });
  }
}
