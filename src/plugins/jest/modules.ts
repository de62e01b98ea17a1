// Finds and loads the modules that Jest's config names, as Jest would.

const { createRequire } = process.getBuiltinModule('module');
const { isAbsolute, resolve } = process.getBuiltinModule('path');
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

export function resolveRootDir(path: string, rootDir: string): string {
  return path.startsWith('<rootDir>') ? resolve(rootDir, `./${path.slice('<rootDir>'.length)}`) : path;
}

/** Resolves from the project, and then from Jest's dependencies. For `babel-jest`, Jest's own copy comes first. */
export function findTransformer(name: string, rootDir: string): string | undefined {
  const inJest = Object.keys(load.cache).filter((file) =>
    /[\\/]jest-(config|runtime)[\\/]build[\\/]index\.js$/.test(file),
  );
  return find(
    resolveRootDir(name, rootDir),
    name === 'babel-jest' ? [...inJest, rootDir, ownFile] : [rootDir, ...inJest, ownFile],
  );
}

interface Module {
  __esModule?: boolean;
  default?: Module;
  createTransformer?(config: unknown): object;
}

function unwrapDefault(module: Module): Module {
  const isWrapped = module.__esModule || Symbol.toStringTag in module;
  return isWrapped && module.default && module.default !== module ? unwrapDefault(module.default) : module;
}

export async function importTransformer(file: string, config: unknown): Promise<object> {
  const transformer = unwrapDefault(await import(pathToFileURL(file).href));
  return transformer.createTransformer?.(config) ?? transformer;
}

export function requireTransformer(file: string, config: unknown): object {
  const loaded = unwrapDefault(load(file));
  const transformer = loaded.createTransformer?.(config) ?? loaded;
  if (!('then' in transformer)) return transformer;
  throw new TypeError(
    `fakethrough/jest found the async transformer ${file} only when Jest could no longer wait for it. In Jest's config, refer to it by its absolute path.`,
  );
}

const PRESET_ENDINGS = ['', '.json', '.js', '.cjs', '.mjs'];

export function findPreset(name: string, rootDir: string): string | undefined {
  const path = resolveRootDir(name, rootDir);
  const isPath = path.startsWith('.') || isAbsolute(path);
  // Jest 29 treats an absolute path as the preset's folder, and Jest 30 as the preset itself.
  const bases = isPath
    ? ['', '/index', '/jest-preset'].map((inner) => resolve(rootDir, path) + inner)
    : [`${path}/jest-preset`];
  if (isAbsolute(path)) bases.unshift(bases.pop() as string);
  return bases
    .flatMap((base) => PRESET_ENDINGS.map((ending) => base + ending))
    .map((one) => findFile(one, rootDir))
    .find(Boolean);
}

/** Returns a promise if the preset is an ES module that cannot be required. */
export function loadPreset(name: string, rootDir: string): object | Promise<object> {
  const file = findPreset(name, rootDir);
  if (!file)
    throw new TypeError(
      `withFakethrough() cannot find the preset '${name}' from ${rootDir}. Set rootDir, or install the preset.`,
    );
  try {
    return unwrapDefault(load(file));
  } catch (error) {
    if (!/^ERR_REQUIRE_(ESM|ASYNC_MODULE)$/.test((error as { code: string }).code)) throw error;
    return import(pathToFileURL(file).href).then(unwrapDefault);
  }
}

function findFile(name: string, rootDir: string): string | undefined {
  if (!isAbsolute(name)) return find(name, [rootDir]);
  const { existsSync, statSync } = process.getBuiltinModule('fs');
  return existsSync(name) && statSync(name).isFile() ? name : undefined;
}

/** Jest 30.5 and later strip the types from a file that has no transformer, if Node supports that. */
export function stripsTypes(): boolean {
  const file = Object.keys(load.cache).find((one) => /[\\/]jest-config[\\/]build[\\/]index\.js$/.test(one));
  const manifest = file && find('jest-config/package.json', [file]);
  const [major = 0, minor = 0] = manifest ? load(manifest).version.split('.').map(Number) : [];
  return 'stripTypeScriptTypes' in process.getBuiltinModule('module') && (major > 30 || (major === 30 && minor >= 5));
}
