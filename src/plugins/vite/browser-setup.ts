// In a browser, the plugin makes Vitest run this file instead of `vitest-setup.ts`.

import { getOrCreateRegistry } from '../../base/registry.js';

getOrCreateRegistry(globalThis, 'vitest');
