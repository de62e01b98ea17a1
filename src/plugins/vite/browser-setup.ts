// In a browser, the plugin has Vitest run this in place of `vitest-setup.ts`.

import { getOrCreateRegistry } from '../../base/registry.js';

getOrCreateRegistry(globalThis, 'vitest');
