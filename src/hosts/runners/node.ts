// Describes node:test, and any other runner that leaves loading modules to Node.

import type { Runner } from './runner.js';

export const nodeRunner: Runner = {
  isRunning: () => true,
  isInstrumenting: (registry) => registry !== undefined,
  setupHint: 'Start Node with --import fakethrough/register',
  uninstrumentedCauses: [
    'It was loaded before the register hook. Put --import fakethrough/register before the flags that load your code.',
    'It is imported by an ES module that was loaded with require(), which needs Node 22.22.3, 24.11.1, 25.1 or later. Use import instead. In Mocha, name the test file .mjs.',
  ],
};
