// In a browser, the plugin has Vitest run this in place of `vitest-setup.ts`.

import { registryFor } from '../../base/registry.js';

registryFor(globalThis, 'vitest');
