import { getVmPoolModules } from '../../hosts/runners/vitest-internals.js';
import { hookNode } from '../node/hooks.js';
import { getNodeRegistry } from '../node-registry.js';
import { trackExternalModules } from './external-modules.js';

/** `realm` is the global object of the tests. */
export function prepareWorker(realm: object): void {
  // In a vm pool, no module passes through Node's loader.
  if (!getVmPoolModules(realm)) hookNode();
  getNodeRegistry(realm, 'vitest');
  trackExternalModules(realm);
}
