// The internals of Node's CommonJS loader that `importAnew` uses.

export interface CommonJsModule {
  exports: unknown;
  filename: string;
  loaded: boolean;
  parent: CommonJsModule | undefined;
  children: CommonJsModule[];
  load(file: string): void;
  _compile(source: string, file: string, format?: unknown): unknown;
}

interface Loader {
  new (id: string): CommonJsModule;
  prototype: CommonJsModule;
  _load(request: string, parent: CommonJsModule | undefined, ...more: unknown[]): unknown;
  _resolveFilename(request: string, parent: CommonJsModule | undefined, ...more: unknown[]): string;
  _cache: Record<string, CommonJsModule | undefined>;
  createRequire(from: string | URL): NodeJS.Require;
  isBuiltin(name: string): boolean;
}

export const Module = process.getBuiltinModule('module') as unknown as Loader;
const { pathToFileURL } = process.getBuiltinModule('url');

/** Converting a path is slow, and every `require` needs two. */
const urls = new Map<string, string>();

export function toUrl(file: string): string {
  if (!urls.has(file))
    urls.set(file, Module.isBuiltin(file) ? file.replace(/^(node:)?/, 'node:') : pathToFileURL(file).href);
  return urls.get(file) as string;
}

/** Returns the URL of the module that `resolve` finds, or `undefined` if it throws. */
export function tryResolve(resolve: () => string): string | undefined {
  try {
    return toUrl(resolve());
  } catch {
    return undefined;
  }
}

export function resolveFrom(base: string, specifier: string): string | undefined {
  return tryResolve(() => Module.createRequire(base).resolve(specifier));
}
