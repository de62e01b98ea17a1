// Wraps a Jest transformer, and instruments its output.

import { findEdits } from '../../rewrite/rewrite.js';
import { instrument } from '../instrument.js';
import { stripTypes } from '../strip-types.js';
import { findTransformer, importTransformer, requireTransformer } from './modules.js';
import { prepareJest } from './realms.js';

export interface Config {
  /** The transformer to wrap. The default is `babel-jest`. */
  transformer?: string;
  /** The options for that transformer. */
  options?: unknown;
}

/** A placeholder name for the files that Jest would not have transformed. */
export const NONE = 'fakethrough/none';

interface Options {
  readonly transformerConfig?: unknown;
  readonly instrument?: boolean;
  readonly collectCoverage?: boolean;
  readonly config?: { readonly rootDir?: string };
}

type Step<Result> = (source: string, file: string, options: Options) => Result;
type Output = { code: string; map?: unknown };

interface Transformer {
  canInstrument?: boolean;
  process?: Step<Output>;
  processAsync?: Step<Promise<Output>>;
  getCacheKey?: Step<string>;
  getCacheKeyAsync?: Step<Promise<string>>;
}

/** Jest calls this with the second entry of `['fakethrough/jest', { transformer, options }]`. */
export async function createTransformer(config: Config = {}): Promise<object> {
  const { transformer = 'babel-jest', options: innerConfig = {} } = readConfig(config);
  prepareJest();
  // Jest passes its root folder only with the first file, when we can no longer await. So load the likeliest file now.
  let file = transformer === NONE ? undefined : findTransformer(transformer, process.cwd());
  let inner: Transformer = file ? await importTransformer(file, innerConfig) : { process: transformLikeJest };
  let isSettled = transformer === NONE;
  const getInner = ({ config }: Options): Transformer => {
    if (isSettled) return inner;
    const found = findTransformer(transformer, config?.rootDir ?? process.cwd()) ?? file;
    if (!found)
      throw new TypeError(`fakethrough/jest cannot find the transformer '${transformer}' from ${config?.rootDir}.`);
    if (found !== file) inner = requireTransformer(found, innerConfig);
    [file, isSettled] = [found, true];
    return inner;
  };
  const toInnerOptions = (options: Options): Options => ({ ...options, transformerConfig: innerConfig });

  const getCacheKey: Step<string> = (source, path, options) => {
    const key = getInner(options).getCacheKey?.(source, path, toInnerOptions(options));
    return combineCacheKeys(file, path, options, key ?? [source, { ...options, cacheFS: 0, config: 0 }]);
  };
  const getCacheKeyAsync: Step<Promise<string>> = async (source, path, options) => {
    const key = await getInner(options).getCacheKeyAsync?.(source, path, toInnerOptions(options));
    return key === undefined ? getCacheKey(source, path, options) : combineCacheKeys(file, path, options, key);
  };
  const processNow: Step<Output> = (source, path, options) =>
    instrumentOutput(getInner(options).process?.(source, path, toInnerOptions(options)) as Output, path, options);
  const processAsync: Step<Promise<Output>> = async (source, path, options) => {
    // Jest awaits the result of either method.
    const step: Step<unknown> | undefined = getInner(options).processAsync ?? inner.process;
    return instrumentOutput((await step?.call(inner, source, path, toInnerOptions(options))) as Output, path, options);
  };

  return {
    get canInstrument() {
      return !!inner.canInstrument;
    },
    get process() {
      return inner.process && processNow;
    },
    getCacheKey,
    getCacheKeyAsync,
    processAsync,
  };
}

/** Does what Jest does to a file without a transformer. With an empty map, Jest maps its coverage counters as usual. */
function transformLikeJest(source: string, path: string, { instrument }: Options): Output {
  const code = /\.[cm]?ts$/.test(path) ? stripTypes(source) : source;
  return instrument ? { code, map: '' } : { code };
}

function hasCoverage({ instrument, collectCoverage }: Options): boolean {
  return !!(instrument || collectCoverage);
}

function instrumentOutput(output: Output, path: string, options: Options): Output {
  if (path.endsWith('.json') || typeof output?.code !== 'string') return output;
  const request = { runner: 'jest', asksForRegistry: true, hasCoverage: hasCoverage(options) };
  return { ...output, code: instrument(path, output.code, request, findEdits).code };
}

function readConfig(config: Config): Config {
  const unknown = Object.keys(config).find((name) => name !== 'transformer' && name !== 'options');
  if (unknown === undefined && (config.transformer === undefined || typeof config.transformer === 'string')) {
    return config;
  }
  const problem = unknown === undefined ? "needs a module's name as its transformer" : `has no option '${unknown}'`;
  throw new TypeError(`fakethrough/jest ${problem}. Write { transformer: 'ts-jest', options: { … } }.`);
}

let ownHash: string | undefined;

/** Jest's default cache key would not change when this file does. */
function combineCacheKeys(transformer: string | undefined, path: string, options: Options, innerKey: unknown): string {
  ownHash ??= hash(process.getBuiltinModule('fs').readFileSync(new URL(import.meta.url), 'utf8'));
  return hash(JSON.stringify([ownHash, transformer, path, hasCoverage(options), innerKey]));
}

function hash(text: string): string {
  return process.getBuiltinModule('crypto').createHash('sha256').update(text).digest('hex');
}
