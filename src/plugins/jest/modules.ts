// Finds and loads the modules that Jest's config names, as Jest would.

const { createRequire } = process.getBuiltinModule('module');
const { resolve } = process.getBuiltinModule('path');
const { fileURLToPath, pathToFileURL } = process.getBuiltinModule('url');

const load = createRequire(import.meta.url);
export const ownFile: string = fileURLToPath(import.meta.url);

function find(name: string, paths: string[]): string | undefined {
  try {
    return load.resolve(name, { paths });
  } catch {
    return undefined;
  }
}

export function fromRoot(path: string, rootDir: string): string {
  return path.startsWith('<rootDir>') ? resolve(rootDir, `./${path.slice('<rootDir>'.length)}`) : path;
}

/** From the project, or else among Jest's own dependencies, where Jest always takes its `babel-jest` from. */
export function findTransformer(name: string, rootDir: string): string | undefined {
  const inJest = Object.keys(load.cache).filter((file) =>
    /[\\/]jest-(config|runtime)[\\/]build[\\/]index\.js$/.test(file),
  );
  return find(
    fromRoot(name, rootDir),
    name === 'babel-jest' ? [...inJest, rootDir, ownFile] : [rootDir, ...inJest, ownFile],
  );
}

interface Module {
  __esModule?: boolean;
  default?: Module;
  createTransformer?(config: unknown): object;
}

function exportOf(module: Module): Module {
  const isWrapped = module.__esModule || Symbol.toStringTag in module;
  return isWrapped && module.default && module.default !== module ? exportOf(module.default) : module;
}

export async function importTransformer(file: string, config: unknown): Promise<object> {
  const transformer = exportOf(await import(pathToFileURL(file).href));
  return transformer.createTransformer?.(config) ?? transformer;
}

export function requireTransformer(file: string, config: unknown): object {
  const loaded = exportOf(load(file));
  const transformer = loaded.createTransformer?.(config) ?? loaded;
  if (!('then' in transformer)) return transformer;
  throw new TypeError(`fakethrough/jest cannot wait for the transformer ${file}. Name it by its absolute path.`);
}

/** Nothing if it is not found, which Jest will report. */
export function loadPreset(name: string, rootDir: string): object | undefined {
  const path = fromRoot(name, rootDir);
  const bases = [path.startsWith('.') ? resolve(rootDir, path) : undefined, `${path}/jest-preset`];
  const names = bases.flatMap((base) => (base ? ['', '.cjs', '.mjs'].map((ending) => base + ending) : []));
  const file = names.map((one) => find(one, [rootDir])).find(Boolean);
  return file ? exportOf(load(file)) : undefined;
}
