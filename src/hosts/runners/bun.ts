import { getTypeTag, regexpExec } from '../../base/primordials.js';
import { loadBuiltin, nativeProcess } from '../runtime/native.js';
import type { Runner } from './runner.js';

/** The asymmetric matchers of Bun are opaque: only its own `expect` can run them. Any other value gives no verdict. */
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
  uninstrumentedCauses: ['It was loaded before the preload, or another plugin has answered for it first.'],
  importAnewAlternative: "In Bun, write mock.module('./db.js', () => standIn); and then await import('./app.js')",
};
