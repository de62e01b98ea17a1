// The entry of `fakethrough/register`. Code that only some users need is in separate bundles.

import * as primordials from '../../base/primordials.js';
import { hookNode } from './hooks.js';
import * as realDisk from './real-disk.js';

const load = (file: string) => process.getBuiltinModule('module').createRequire(import.meta.url)(file);

if ('bun' in process.versions) load('./bun.cjs');
else if ('deno' in process.versions) load('./deno.cjs');
else {
  const registry = hookNode();
  let reloader: unknown;
  const createReloader = (): unknown => {
    registry.captured = { ...primordials, ...realDisk };
    return load('./anew.cjs').createReloader();
  };
  registry.getReloader ??= () => (reloader ??= realDisk.onRealDisk(createReloader));
}
