// The half of a copy that lives with the test: its stand-ins, and a cache of its own behind `require`.

import { get } from '../../base/primordials.js';
import type { CopyOrder, InstrumentedModule, Registry } from '../../base/registry.js';
import { fillFacade } from '../../plugins/facade.js';
import { normalizeFormat } from '../../plugins/node/node-loader.js';
import { toLiteral } from '../../rewrite/edits.js';
import type { FindKey, Key, Marker, Plan } from './plan.js';
import { isCopied, keyFinder, MARKER } from './plan.js';
import { isModule, redirectImports } from './sources.js';

interface Required {
  exports: unknown;
  filename: string;
  parent: Required | undefined;
  load(file: string): void;
  _compile(source: string, file: string, format?: string): unknown;
}

interface Loader {
  new (id: string): Required;
  _load(request: string, parent: Required | undefined, ...more: unknown[]): unknown;
  _resolveFilename(request: string, parent: Required): string;
  _cache: Record<string, unknown>;
}

const Module = process.getBuiltinModule('module') as unknown as Loader & typeof import('node:module');
const { fileURLToPath, pathToFileURL } = process.getBuiltinModule('url');

/** The copies that generated modules may ask for. One that has no ES module is not listed, and so can be collected. */
export const listedCopies: Map<number, Copy> = new Map();
const owners = new WeakMap<Required, Copy>();
/** Whose the next `require` is, whatever module makes it. */
let claim: { readonly copy: Copy; readonly isRoot: boolean } | undefined;
let count = 0;

/** Returns the step that ends the claim. */
export function claimRequire(next: typeof claim): () => void {
  const before = claim;
  claim = next;
  return () => {
    claim = before;
  };
}

function withClaim<Result>(next: typeof claim, work: () => Result): Result {
  const end = claimRequire(next);
  try {
    return work();
  } finally {
    end();
  }
}

export function hookRequire(): void {
  const load = Module._load;
  Module._load = function (request, parent, ...more) {
    // Where its hooks are synchronous, Node does not run the source that it was given for this file, but requires it.
    const [, file, id] = /^(.*)\.fakethrough(\d+)\.cjs$/s.exec(request) ?? [];
    if (file) return listedCopies.get(Number(id))?.handOn(file, Module._cache[request] as Required);
    const shared = (): unknown => load.call(this, request, parent, ...more);
    const copy = parent && (claim?.copy ?? owners.get(parent));
    const isRoot = !!claim?.isRoot;
    return copy ? withClaim(undefined, () => copy.require(request, parent, shared, isRoot)) : shared();
  };
}

function urlOf(find: () => string): string | undefined {
  try {
    const found = find();
    return Module.isBuiltin(found) ? found.replace(/^(node:)?/, 'node:') : pathToFileURL(found).href;
  } catch {
    return undefined;
  }
}

export function importMarker(marker: Marker, options?: ImportCallOptions): Promise<{ default: unknown }> {
  return import(MARKER + JSON.stringify(marker), options);
}

export class Copy {
  readonly plan: Plan;
  /** The positions of the keys that were required. */
  readonly known: Set<number> = new Set();
  hasRoot = false;
  /** Its CommonJS has called `import()`. */
  hasImports = false;
  private readonly standIns: object[];
  private readonly findKey: FindKey;
  private readonly modules = new Map<string, Required>();
  private readonly failures = new Map<string, unknown>();

  constructor(
    private readonly order: CopyOrder,
    private readonly registry: Registry,
  ) {
    const { caller, shared } = order;
    const { resolve } = Module.createRequire(caller);
    const entries: [string, object][] = [['node:module', this.moduleBuiltin()], ...order.standIns];
    const keys = entries.map(([specifier, standIn]) => ({
      specifier,
      required: urlOf(() => resolve(specifier)),
      names: [...new Set(['default', ...Object.keys(standIn)])],
    }));
    this.standIns = entries.map(([, standIn]) => standIn);
    this.plan = { id: ++count, caller, keys, shared };
    this.findKey = keyFinder(this.plan);
  }

  /** A `require` that the copy makes with `createRequire` is the copy's too. */
  private moduleBuiltin(): object {
    const createRequire = (from: string): unknown =>
      new Proxy(Module.createRequire(from), {
        apply: (require, _, [request]) => withClaim({ copy: this, isRoot: false }, () => require(request)),
      });
    return new Proxy(Module, { get: (module, key) => (key === 'createRequire' ? createRequire : get(module, key)) });
  }

  require(request: string, parent: Required, shared: () => unknown, isRoot: boolean): unknown {
    this.hasRoot ||= isRoot;
    const url = urlOf(() => Module._resolveFilename(request, parent));
    const position = this.findKey(request, pathToFileURL(parent.filename ?? './').href, url);
    if (position !== undefined) {
      this.known.add(position);
      return asRequired(this.standIns[position] as object);
    }
    if (url && isCopied(url, this.plan)) return this.load(fileURLToPath(url), parent);
    if (url && isRoot) throw this.refuseShared(request, url);
    return shared();
  }

  load(file: string, parent?: Required): unknown {
    const known = this.modules.get(file);
    if (known) return known.exports;
    const module = new Module(file);
    // Given to the constructor, the parent would keep the copy alive. With none, a module may take itself for the
    // program.
    Object.defineProperty(module, 'parent', { value: parent, configurable: true, writable: true });
    module._compile = (source, _, format) => this.compile(module, source, normalizeFormat(format));
    this.modules.set(file, module);
    owners.set(module, this);
    try {
      module.load(file);
    } catch (error) {
      this.modules.delete(file);
      throw error;
    }
    const { exports } = module;
    this.registry.add({ url: file, access() {}, names: ' ', count: 0, exported: 0, firstCopy: 0, exports }, module);
    return exports;
  }

  private compile(module: Required, source: string, format: string | undefined): unknown {
    const file = module.filename;
    const isFormatOpen = !format || format === 'typescript';
    if (isFormatOpen ? isModule(source) : format.startsWith('module')) {
      const fix = 'Import it, or give it a stand-in.';
      throw this.order.refuse(
        'NO_EFFECT',
        `importAnew() cannot copy ${file}: it is an ES module that require() loads. ${fix}`,
      );
    }
    const code = redirectImports(source, (specifier, options) => {
      this.hasImports = true;
      listedCopies.set(this.plan.id, this);
      return importMarker(
        { is: 'import', plan: this.plan, specifier: `${specifier}`, parentURL: pathToFileURL(file).href },
        options,
      );
    });
    // With the format left open, Node might still take it for an ES module, and share that.
    const settled = format?.endsWith('typescript') ? 'commonjs-typescript' : 'commonjs';
    // Where that argument is a boolean, Node guesses nothing, and would take any string for `true`.
    const takesBoolean = /^20\.1[78]\./.test(process.versions.node);
    return (Module.prototype as unknown as Required)._compile.call(
      module,
      code,
      file,
      takesBoolean ? undefined : settled,
    );
  }

  // The rest is called by generated modules.

  handOn(file: string, inPlace: Required): unknown {
    delete Module._cache[inPlace.filename];
    try {
      inPlace.exports = this.load(file);
    } catch (error) {
      // Thrown from here, Node 20 would also report it as an unhandled rejection.
      this.failures.set(file, error);
    }
    return inPlace.exports;
  }

  rethrow(file: string): void {
    if (this.failures.has(file)) throw this.failures.get(file);
  }

  serve(position: number, url: string, access: InstrumentedModule['access']): void {
    fillFacade(this.registry, url, this.standIns[position] as object, (this.plan.keys[position] as Key).names, access);
  }

  refuseShared(specifier: string, url: string): Error {
    const reason = this.plan.shared.includes(url)
      ? 'a fake is in place on what it exports, which a copy would lose. Make that fake on the copy instead.'
      : "builtins and packages stay shared. Import one of the project's own modules.";
    return this.order.refuse('NO_EFFECT', `importAnew() cannot copy ${toLiteral(specifier)}: ${reason}`);
  }
}

/** Compiled code takes the `default` of what it requires only where that has this mark. */
function asRequired(standIn: object): object {
  if (!('default' in standIn)) return standIn;
  return new Proxy(standIn, { get: (given, key) => key === '__esModule' || get(given, key) });
}
