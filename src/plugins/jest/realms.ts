// What the transformer sets up in Jest's own realm, for the realms of the tests.

import { define, holding } from '../../base/descriptor.js';
import { REGISTRY } from '../../base/registry.js';
import { isObject } from '../../base/values.js';
import { followers } from '../../hosts/runtime/followers.js';
import { loadBuiltin, nativeProcess } from '../../hosts/runtime/native.js';
import { renewExport } from '../../hosts/runtime/node-modules.js';
import { defaultOf } from '../../modules/compilers.js';
import { registryOnNode } from '../node-registry.js';

export function prepareJest(): void {
  if (REGISTRY in nativeProcess) return;
  // Each realm gets a copy of `process`, which is all that reaches it from here.
  define(
    nativeProcess,
    REGISTRY,
    holding((realm: object) => registryOnNode(realm, 'jest'), true, false),
  );
  followSyntheticModules();
}

/** In Jest's ES module mode, builtins and CommonJS are served as copies, which can be renewed. */
function followSyntheticModules(): void {
  const vm = loadBuiltin('vm');
  if (!vm.SyntheticModule) return;
  class SyntheticModule extends vm.SyntheticModule {
    constructor(names: string[], fill: (this: SyntheticModule) => unknown, options?: object) {
      const fillAndFollow = function (this: SyntheticModule): unknown {
        const result = fill.call(this);
        const source = defaultOf(module.namespace);
        if (isObject(source)) {
          followers(nativeProcess).follow(source, module, (key) => renewExport(module, source, key));
        }
        return result;
      };
      super(names, fillAndFollow, options);
      // Node calls back with a `this` of its own.
      const module = this;
    }
  }
  define(vm, 'SyntheticModule', holding(SyntheticModule));
}
