// Jest, and Vitest in a vm pool, give each test file its own realm, but all files share the builtins. This notices when
// such a file has ended. No hook can be added once tests run, but both runners restore all spies after each file.

import { withFakesBypassed } from '../../base/bypass.js';
import { defineProperty, SafeProxy } from '../../base/primordials.js';
import { getJestFile } from './jest.js';
import { getVmPoolFile } from './vitest.js';

/** Does nothing in other runners. */
export function afterTestFile(listener: () => void): void {
  const file = getJestFile() ?? getVmPoolFile();
  if (!file) return;
  const original = (): void => {};
  const checkLater = async (): Promise<void> => {
    // Jest marks the file as over just after it has restored the spies.
    await undefined;
    if (file.isOver()) listener();
    // A test may restore all spies too, so spy again.
    else afterTestFile(listener);
  };
  const noticesRestore: ProxyHandler<object> = {
    defineProperty(target, key, descriptor) {
      if (descriptor.value === original) void checkLater();
      return defineProperty(target, key, descriptor);
    },
  };
  withFakesBypassed(() => file.mocker.spyOn(new SafeProxy({ sentinel: original }, noticesRestore), 'sentinel'));
}
