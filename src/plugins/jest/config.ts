// Jest takes the first pattern that matches a file, so each transformer that it would use is wrapped where it stands.

import { findTransformer, fromRoot, loadPreset, ownFile } from './modules.js';
import { type Config, NONE } from './transformer.js';

type Entry = string | [string, unknown?];

interface JestConfig {
  readonly rootDir?: string;
  readonly preset?: string | null;
  readonly transform?: Record<string, Entry>;
  readonly projects?: unknown[];
}

const { dirname, resolve } = process.getBuiltinModule('path');
const DEFAULT_TRANSFORM = { '\\.[jt]sx?$': 'babel-jest' };
const PLAIN_JAVASCRIPT = '\\.[cm]?js$';

/**
 * Lets any export be faked under Jest, also for calls inside its file, and makes the option `copies` work.
 * `config` may be an object, a promise or a function.
 *
 * @example
 * const config = withFakethrough({ testEnvironment: 'node' });
 */
export function withFakethrough<Given extends object>(config: Given): Given {
  return wrapped(config, callersFolder()) as Given;
}

function wrapped(config: unknown, folder: string): unknown {
  if (typeof config === 'function') return async (...args: unknown[]) => wrapped(await config(...args), folder);
  if (typeof config !== 'object' || config === null || Array.isArray(config)) {
    throw new TypeError(
      "withFakethrough() needs Jest's config: an object, a promise of one, or a function that gives one.",
    );
  }
  if ('then' in config) return Promise.resolve(config).then((settled) => wrapped(settled, folder));

  const { rootDir = '.', preset, transform, projects } = config as JestConfig;
  const root = resolve(folder, fromRoot(rootDir, folder));
  const inherited = preset ? (loadPreset(preset, root) as JestConfig | undefined) : undefined;
  // The order of the patterns is the one that Jest's own merge gives.
  const merged =
    transform || inherited?.transform ? { ...transform, ...inherited?.transform, ...transform } : DEFAULT_TRANSFORM;
  const entries = Object.entries<Entry>(merged).map(([pattern, entry]) => [pattern, wrappedEntry(entry, root)]);
  const all = Object.fromEntries(entries);
  all[PLAIN_JAVASCRIPT] ??= wrappedEntry(NONE, root);
  // A project that is named by its path has a config of its own.
  const inline = projects?.map((project) => (typeof project === 'object' ? wrapped(project, folder) : project));
  return { ...config, transform: all, ...(inline && { projects: inline }) };
}

function wrappedEntry(entry: Entry, root: string): Entry {
  const [name, options] = typeof entry === 'string' ? [entry] : entry;
  if (name === ownFile || name === 'fakethrough/jest') return entry;
  // Only Jest's own process knows where its `babel-jest` is.
  const transformer = (name === 'babel-jest' && findTransformer(name, root)) || name;
  return [ownFile, { transformer, options } satisfies Config];
}

/** Jest's root is the folder of its config unless that says otherwise, and only the stack tells which that is. */
function callersFolder(): string {
  const frames = new Error().stack?.split('\n').filter((frame) => /^ +at /.test(frame) && !frame.includes(ownFile));
  const file = /(file:\/\/.*|(?<=\(|at )(?:\/|\w:\\).*):\d+:\d+/.exec(frames?.[0] ?? '')?.[1];
  if (!file) return process.cwd();
  return dirname(file.startsWith('file:') ? process.getBuiltinModule('url').fileURLToPath(file) : file);
}
