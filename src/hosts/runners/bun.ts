import { getTypeTag, regexpExec } from '../../base/primordials.js';
import { loadBuiltin, nativeProcess } from '../runtime/native.js';
import type { Runner } from './runner.js';

/** Only Bun's own `expect` can run its asymmetric matchers. Returns `undefined` if `matcher` is not one of those. */
export function runBunMatcher(matcher: object, actual: unknown): boolean | undefined {
  if (!regexpExec(/^\[object Expect[A-Z]/, getTypeTag(matcher))) return undefined;
  const runner = loadBuiltin('bun:test') as { expect(value: unknown): { toEqual(other: unknown): void } };
  try {
    runner.expect(actual).toEqual(matcher);
    return true;
  } catch {
    return false;
  }
}

export const bunRunner: Runner = {
  isRunning: () => 'bun' in nativeProcess.versions,
  isInstrumenting: (registry) => registry !== undefined,
  setupHint: 'Start Bun 1.5 or later with --preload fakethrough/register',
  uninstrumentedCauses: [
    'It was loaded before the preload, or another plugin loaded it first. Put --preload fakethrough/register before the files that import it, and after other plugins.',
  ],
  importAnewAlternative: "In Bun, write mock.module('./db.js', () => standIn); and then await import('./app.js')",
};
