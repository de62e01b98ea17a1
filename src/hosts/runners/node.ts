// Describes node:test, and any other runner that leaves loading modules to Node.

import type { Runner } from './runner.js';

export const nodeRunner: Runner = {
  isRunning: () => true,
  isInstrumenting: (registry) => registry !== undefined,
  setupHint: 'Start Node with --import fakethrough/register',
  uninstrumentedCauses: [
    'It was loaded before the hook. Put --import fakethrough/register ahead of the flags that load your code.',
    'require() led to it, and this Node is older than 22.22.3, 24.11.1 or 25.1. Use import; in Mocha, name the test file .mjs.',
  ],
};
