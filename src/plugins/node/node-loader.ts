// Helpers for hooking Node's loaders without changing how a program runs.

const { apply } = Reflect;

export interface LoadContext {
  readonly format?: string | null | undefined;
  readonly parentURL?: string | undefined;
  readonly importAttributes?: { readonly type?: string };
  readonly conditions?: Iterable<string>;
}

export type Hook<Result> = (
  url: string,
  context: LoadContext,
  next: (url: string, context: LoadContext) => Result,
) => Result;

interface ModuleInternals {
  registerHooks?(hooks: object): { deregister(): void };
  prototype: { _compile(this: unknown, source: string, file: string, format?: unknown, ...more: unknown[]): unknown };
  _extensions: object;
  _findPath(path: string, paths: null, isMain: boolean): string | false;
}

const getModuleInternals = (): ModuleInternals => process.getBuiltinModule('module') as unknown as ModuleInternals;

/**
 * For each major version, the first release whose synchronous hooks leave CommonJS a complete `require`.
 * Node 23 has none.
 */
const FIRST_SAFE_VERSIONS: Record<number, [minor: number, patch: number]> = { 22: [22, 3], 24: [11, 1], 25: [1, 0] };

export function hasSafeSyncHooks(): boolean {
  const [major = 0, minor = 0, patch = 0] = process.versions.node.split('.').map((part) => Number.parseInt(part, 10));
  const [firstMinor, firstPatch] = FIRST_SAFE_VERSIONS[major] ?? [major > 25 ? 0 : Infinity, 0];
  return !!getModuleInternals().registerHooks && (minor > firstMinor || (minor === firstMinor && patch >= firstPatch));
}

export function hookImports(hooks: { resolve?: unknown; load: unknown }): { deregister(): void } | undefined {
  return getModuleInternals().registerHooks?.(hooks);
}

/** Everything that `require` loads passes through `_compile`, including ES modules and the output of compilers. */
export function hookCompile(change: (source: string, file: string, format: string | undefined) => string): void {
  const { prototype } = getModuleInternals();
  const compile = prototype._compile;
  prototype._compile = function (...args) {
    args[0] = change(args[0], args[1], normalizeFormat(args[2]));
    return apply(compile, this, args);
  };
}

/** In Node 20.17 and 20.18, the third argument of `_compile` is a boolean that says "is an ES module". */
export function normalizeFormat(given: unknown): string | undefined {
  if (typeof given === 'string') return given;
  return given === true ? 'module' : undefined;
}

/** The library's own files are never instrumented. */
export const LIBRARY_FOLDER: string = new URL('.', import.meta.url).href;

const decoder = new TextDecoder();

export function decodeSource(source: string | ArrayBuffer | NodeJS.TypedArray): string {
  return typeof source === 'string' ? source : decoder.decode(source);
}

export function isForRequire({ conditions = [] }: LoadContext): boolean {
  return [...conditions].includes('require');
}

/**
 * True for imported CommonJS that is or was TypeScript, which Node may run without `_compile`. A load hook must not
 * change any other CommonJS, or that module would lose `require.cache`.
 */
export function bypassesCompile(url: string, format: string): boolean {
  return format === 'commonjs-typescript' || /\.(c?ts|[jt]sx)($|[?#])/.test(url);
}

/** Returns the URL of the entry file, if a `require` hook such as ts-node's handles its extension. */
export function findRequiredEntry(): string | undefined {
  const path = process.argv[1] && getModuleInternals()._findPath(process.argv[1], null, true);
  const extension = path ? /\.\w+$/.exec(path)?.[0] : undefined;
  if (!path || !extension || /^\.([cm]?js|mts)$/.test(extension) || !(extension in getModuleInternals()._extensions)) {
    return undefined;
  }
  return process.getBuiltinModule('url').pathToFileURL(path).href;
}

/** With any `--import`, Node imports the entry file instead of requiring it. This sends `entry` back to `require`. */
export function adjustContext(url: string, context: LoadContext, entry: string | undefined): LoadContext {
  return url === entry && !context.format?.startsWith('module') ? { ...context, format: 'commonjs' } : context;
}
