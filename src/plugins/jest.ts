// `fakethrough/jest`: a transformer for Jest that wraps another, and opens what that one has made.

import { loadTransformer, prepareJest } from '../hosts/jest.js';
import { open } from './open.js';

interface Config {
  /** The transformer to wrap. It is `babel-jest` unless given. */
  transformer?: string;
  /** What that transformer is configured with. */
  options?: unknown;
}

interface Options {
  readonly transformerConfig?: unknown;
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
  const inner: Transformer = await loadTransformer(transformer, innerConfig);
  const forInner = (options: Options): Options => ({ ...options, transformerConfig: innerConfig });
  prepareJest();

  const opened = (output: Output, file: string): Output => {
    const request = { runner: 'jest', bringsRegistry: true, isMeasured: true };
    return file.endsWith('.json') ? output : { ...output, code: open(file, output.code, request).code };
  };
  const getCacheKey: Step<string> = (source, file, options) => {
    const key = inner.getCacheKey?.(source, file, forInner(options));
    return cacheKey(transformer, key ?? [source, file, { ...options, cacheFS: 0, config: 0 }]);
  };
  const getCacheKeyAsync: Step<Promise<string>> = async (source, file, options) => {
    if (!inner.getCacheKeyAsync) return getCacheKey(source, file, options);
    return cacheKey(transformer, await inner.getCacheKeyAsync(source, file, forInner(options)));
  };
  const processNow: Step<Output> = (source, file, options) =>
    opened(inner.process?.(source, file, forInner(options)) as Output, file);
  const processAsync: Step<Promise<Output>> = async (source, file, options) => {
    // Jest awaits either one here.
    const step: Step<unknown> | undefined = inner.processAsync ?? inner.process;
    return opened((await step?.call(inner, source, file, forInner(options))) as Output, file);
  };

  return {
    canInstrument: !!inner.canInstrument,
    getCacheKey,
    getCacheKeyAsync,
    process: inner.process && processNow,
    processAsync,
  };
}

function readConfig(config: Config): Config {
  const unknown = Object.keys(config).find((name) => name !== 'transformer' && name !== 'options');
  if (unknown === undefined && (config.transformer === undefined || typeof config.transformer === 'string')) {
    return config;
  }
  const fault = unknown === undefined ? "needs a module's name as its transformer" : `has no option '${unknown}'`;
  throw new TypeError(`fakethrough/jest ${fault}. Write { transformer: 'ts-jest', options: { … } }.`);
}

let ownHash: string | undefined;

/** Jest's own key, which serves a transformer that has none, would not notice a new version of this file. */
function cacheKey(transformer: string, innerKey: unknown): string {
  ownHash ??= hash(process.getBuiltinModule('fs').readFileSync(new URL(import.meta.url), 'utf8'));
  return hash(JSON.stringify([ownHash, transformer, innerKey]));
}

function hash(text: string): string {
  return process.getBuiltinModule('crypto').createHash('sha256').update(text).digest('hex');
}
