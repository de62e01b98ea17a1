import { registryOnNode } from '../hosts/node-registry.js';
import { copiesInVmPool } from '../hosts/vitest-internals.js';
import { followExternalModules } from '../hosts/vitest-views.js';
import { hookNode } from './hooks.js';

/** `realm` is the global object of the tests. */
export function prepareWorker(realm: object): void {
  // In a vm pool, no module passes through Node's loader.
  if (!copiesInVmPool(realm)) hookNode();
  registryOnNode(realm, 'vitest');
  followExternalModules(realm);
}
