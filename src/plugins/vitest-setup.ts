// The plugin has Vitest run this in each worker, before the project's own set-up files.

import { registryOnNode } from '../hosts/node-registry.js';
import { followExternalModules, isVmPool } from '../hosts/vitest.js';
import { hookNode } from './hooks.js';

// In a vm pool, no module passes through Node's loader.
if (!isVmPool()) hookNode();
registryOnNode(globalThis, 'vitest');
followExternalModules();
