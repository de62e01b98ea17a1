import { nativeProcess } from '../runtime/native.js';
import { nodeRunner } from './node.js';
import type { Runner } from './runner.js';

interface Context {
  readonly test?: {
    readonly type?: string;
    readonly title?: string;
    readonly parent?: { afterAll?(hook: () => void): void };
    error?(error: unknown): void;
  };
}

/**
 * When a hook throws, Mocha skips the rest of the suite. This fails only the current test, from an `afterEach` hook.
 * `context` is the hook's `this`. Returns false if the hook is not Mocha's.
 */
export function failOnlyTheTest(context: unknown, error: unknown): boolean {
  const hook = (context as Context | undefined)?.test;
  if (hook?.type !== 'hook' || !hook.title?.startsWith('"after each"') || !hook.error) return false;
  hook.error(error);
  return true;
}

/** From an `afterAll` hook, adds `hook` behind the suite's other `afterAll` hooks. Returns false outside Mocha. */
export function runAfterOtherHooks(context: unknown, hook: () => void): boolean {
  const running = (context as Context | undefined)?.test;
  if (running?.type !== 'hook' || !running.parent?.afterAll) return false;
  running.parent.afterAll(hook);
  return true;
}

export const mochaRunner: Runner = {
  ...nodeRunner,
  // With Node options or `--parallel`, Mocha starts a file of its `lib` folder.
  isRunning: () => /[\\/]_?mocha(\.js)?$|[\\/]node_modules[\\/]mocha[\\/]lib[\\/]/.test(nativeProcess.argv[1] ?? ''),
  hooksAdvice:
    'In Mocha, write export const mochaHooks = { beforeEach: [], afterEach: [], afterAll: [] } in the file that you pass to --require, and pass mochaHooks',
  setupHint:
    'Start Mocha with --node-option import=fakethrough/register, which is --import fakethrough/register for Node',
};
