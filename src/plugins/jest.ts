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
  // Jest's own key, which serves a transformer that has none, would not notice a new version of this file.
  const hash = (...parts: unknown[]): string =>
    process
      .getBuiltinModule('crypto')
      .createHash('sha256')
      .update(JSON.stringify([ownVersion(), ...parts]))
      .digest('hex');
  const getCacheKey: Step<string> = (source, file, options) =>
    hash(
      transformer,
      inner.getCacheKey?.(source, file, forInner(options)) ?? [source, file, { ...options, cacheFS: 0, config: 0 }],
    );

  return {
    canInstrument: !!inner.canInstrument,
    getCacheKey,
    getCacheKeyAsync: async (source: string, file: string, options: Options) =>
      inner.getCacheKeyAsync
        ? hash(transformer, await inner.getCacheKeyAsync(source, file, forInner(options)))
        : getCacheKey(source, file, options),
    process:
      inner.process &&
      ((source: string, file: string, options: Options) =>
        opened(inner.process?.(source, file, forInner(options)) as Output, file)),
    processAsync: async (source: string, file: string, options: Options) =>
      opened(
        await ((inner.processAsync ?? inner.process) as Step<Output>).call(inner, source, file, forInner(options)),
        file,
      ),
  };
}

function readConfig(config: Config): Config {
  const unknown = Object.keys(config).find((name) => name !== 'transformer' && name !== 'options');
  if (unknown === undefined && (config.transformer === undefined || typeof config.transformer === 'string'))
    return config;
  const fault = unknown === undefined ? "needs a module's name as its transformer" : `has no option '${unknown}'`;
  throw new TypeError(`fakethrough/jest ${fault}. Write { transformer: 'ts-jest', options: { … } }.`);
}

let ownHash: string | undefined;

function ownVersion(): string {
  const { readFileSync } = process.getBuiltinModule('fs');
  ownHash ??= process
    .getBuiltinModule('crypto')
    .createHash('sha256')
    .update(readFileSync(new URL(import.meta.url)))
    .digest('hex');
  return ownHash;
}
