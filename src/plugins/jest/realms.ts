// Runs in Jest's own realm, and prepares what the realms of the test files need.

import { dataDescriptor, define } from '../../base/descriptor.js';
import { GET_REGISTRY } from '../../base/registry.js';
import { getDefaultExport, isObject, tryGet } from '../../base/values.js';
import { getBuiltinName } from '../../hosts/runtime/current-host.js';
import { loadBuiltin, nativeProcess } from '../../hosts/runtime/native.js';
import { getNodeRegistry } from '../node-registry.js';
import { describeSyntheticModule } from '../synthetic.js';

export function prepareJest(): void {
  if (GET_REGISTRY in nativeProcess) return;
  // Each realm gets a copy of `process`, which is our only way in.
  // The key is enumerable, in case a setup file spreads it.
  define(
    nativeProcess,
    GET_REGISTRY,
    dataDescriptor((realm: object) => getNodeRegistry(realm, 'jest')),
  );
  trackSyntheticModules();
}

/**
 * In ES module mode, Jest wraps builtins, CommonJS and mock factories in synthetic modules.
 * This registers each of them.
 */
function trackSyntheticModules(): void {
  const vm = loadBuiltin('vm');
  if (!vm.SyntheticModule) return;
  const registerModule = (module: SyntheticModule): void => {
    const namespace = module.namespace as Record<string, unknown>;
    const source = getDefaultExport(namespace);
    const getSource = (name: string): [unknown, string] | undefined => {
      if (!isObject(source)) return undefined;
      if (name === 'default') return getBuiltinName(source) ? [undefined, name] : undefined;
      return name in source && Object.is(tryGet(source, name), namespace[name]) ? [source, name] : undefined;
    };
    const setExport = (name: string, value: unknown): void => module.setExport(name, value);
    const realm = vm.runInContext('globalThis', module.context);
    getNodeRegistry(realm, 'jest').add(
      describeSyntheticModule({ url: module.identifier, namespace, setExport }, getSource),
      module,
    );
  };
  class SyntheticModule extends vm.SyntheticModule {
    constructor(names: string[], fill: (this: SyntheticModule) => unknown, options?: object) {
      const fillAndRegister = function (this: SyntheticModule): unknown {
        const result = fill.call(this);
        if (module.context) registerModule(module);
        return result;
      };
      super(names, fillAndRegister, options);
      // Node calls the callback with a different `this`.
      const module = this;
    }
  }
  define(vm, 'SyntheticModule', dataDescriptor(SyntheticModule));
}
