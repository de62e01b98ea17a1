// `node:test` on Vitest. A test that turns out to need Node, or a feature that throws in a browser, is skipped.

import * as vitest from 'vitest';
import { absent, state } from './absent.js';

const library = await import('fakethrough');
export const { describe, beforeEach, afterEach, beforeAll: before, afterAll: after } = vitest;

// A test that was cut short may leave a promise behind.
addEventListener('unhandledrejection', ({ reason }) => {
  if (reason?.message !== 'This needs Node') throw reason;
});

export function test(name, ...rest) {
  vitest.test(name, async ({ skip, onTestFinished }) => {
    if (rest[0].skip) skip();
    const earlier = new Set(library.activeFakes());
    let failure;
    state.touched = false;
    try {
      await rest.at(-1)({ after: (hook) => onTestFinished(() => void hook()), mock: absent, test: absent });
    } catch (error) {
      failure = { error };
    }
    const isRefused = /^(isolate\(\) cannot|There are no environment).* in a browser/m.test(failure?.error?.message);
    const needsNode = state.touched || isRefused;
    state.touched = undefined;
    if (needsNode) for (const handle of library.activeFakes()) if (!earlier.has(handle)) handle.restore();
    if (needsNode) skip();
    if (failure) throw failure.error;
  });
}
Object.assign(test, { beforeEach, afterEach, before, after });
