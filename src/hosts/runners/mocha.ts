interface Context {
  readonly test?: { readonly type?: string; readonly title?: string; error?(error: unknown): void };
}

/**
 * Mocha skips the rest of a suite when a hook throws, but lets an `afterEach` hook fail its test alone.
 * `context` is the hook's `this`. Returns whether it was Mocha's.
 */
export function failOnlyTheTest(context: unknown, error: unknown): boolean {
  const hook = (context as Context | undefined)?.test;
  if (hook?.type !== 'hook' || !hook.title?.startsWith('"after each"') || !hook.error) return false;
  hook.error(error);
  return true;
}
