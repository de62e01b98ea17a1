// Jest uses the first `transform` pattern that matches a file, so we wrap each transformer and keep the order.

import { getRawStack } from '../../base/call-site.js';
import { isThenable } from '../../base/values.js';
import { isProjectFile } from '../project-files.js';
import { findPreset, findTransformer, loadPreset, ownFile, resolveRootDir, stripsTypes } from './modules.js';
import { type Config, NONE } from './transformer.js';

type Entry = string | [string, unknown?];

interface JestConfig {
  readonly rootDir?: string;
  readonly preset?: string | null;
  readonly transform?: Record<string, Entry>;
  readonly projects?: unknown[];
}

const { dirname, isAbsolute, resolve } = process.getBuiltinModule('path');
const DEFAULT_TRANSFORM = { '\\.[jt]sx?$': 'babel-jest' };
const PLAIN_JAVASCRIPT = '\\.[cm]?js$';
const PLAIN_TYPESCRIPT = '\\.[cm]?ts$';

/**
 * Lets Jest tests fake any export, also for calls inside its own file, and enables the option `copies`. `config` may be
 * an object, a promise or a function.
 *
 * @example
 * const config = withFakethrough({ testEnvironment: 'node' });
 */
export function withFakethrough<Given extends object>(config: Given): Given {
  return wrapConfig(config, listLikelyConfigFolders()) as Given;
}

function wrapConfig(config: unknown, folders: string[]): unknown {
  if (typeof config === 'function') return async (...args: unknown[]) => wrapConfig(await config(...args), folders);
  if (typeof config !== 'object' || config === null || Array.isArray(config)) {
    throw new TypeError(
      "withFakethrough() needs Jest's config: an object, a promise of one, or a function that returns one.",
    );
  }
  if ('then' in config) return Promise.resolve(config).then((settled) => wrapConfig(settled, folders));

  const { rootDir = '.', preset, projects } = config as JestConfig;
  const roots = folders.map((one) => resolve(one, resolveRootDir(rootDir, one)));
  const root = roots.find((one) => !preset || findPreset(preset, one)) ?? (roots[0] as string);
  // A project that is given as a path has its own config file.
  const inline =
    projects?.map((project) => (typeof project === 'object' ? wrapConfig(project, folders) : project)) ?? [];
  const parts = [preset ? loadPreset(preset, root) : {}, ...inline];
  const assemble = ([inherited, ...settled]: unknown[]): object => ({
    ...config,
    transform: wrapTransform(config, inherited as JestConfig, root),
    ...(projects && { projects: settled }),
  });
  return parts.some(isThenable) ? Promise.all(parts).then(assemble) : assemble(parts);
}

function wrapTransform({ transform }: JestConfig, preset: JestConfig, root: string): Record<string, Entry> {
  // This spread gives the patterns the same order as Jest's own merge.
  const merged =
    transform || preset.transform ? { ...transform, ...preset.transform, ...transform } : DEFAULT_TRANSFORM;
  const all = Object.fromEntries(
    Object.entries<Entry>(merged).map(([pattern, entry]) => [pattern, wrapEntry(entry, root)]),
  );
  all[PLAIN_JAVASCRIPT] ??= wrapEntry(NONE, root);
  if (stripsTypes()) all[PLAIN_TYPESCRIPT] ??= wrapEntry(NONE, root);
  return all;
}

function wrapEntry(entry: Entry, root: string): Entry {
  const [name, options] = typeof entry === 'string' ? [entry] : entry;
  if (name === ownFile || name === 'fakethrough/jest') return entry;
  // Resolve `babel-jest` now, because only Jest's main process knows where its own copy is.
  const transformer = (name === 'babel-jest' && findTransformer(name, root)) || name;
  return [ownFile, { transformer, options } satisfies Config];
}

/**
 * Jest's root is the folder of its config file, which Jest does not tell us. That file may call `withFakethrough`
 * through a shared helper, so the outermost caller comes first.
 */
function listLikelyConfigFolders(): string[] {
  const files = listCallerFiles().filter((file) => file !== ownFile && isProjectFile(file));
  return [...files.reverse().map(dirname), process.cwd()];
}

function listCallerFiles(): string[] {
  const { fileURLToPath } = process.getBuiltinModule('url');
  return getRawStack().flatMap((site) => {
    const file = site.isAsync() ? undefined : site.getFileName();
    if (file?.startsWith('file:')) return fileURLToPath(file);
    return file && isAbsolute(file) ? file : [];
  });
}
