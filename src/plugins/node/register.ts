// The entry of `fakethrough/register`. Code that only some users need is in separate bundles.

import { apply, regexpExec } from '../../base/primordials.js';
import { hookNode } from './hooks.js';
import { enterRealDisk } from './real-disk.js';

const load = (file: string) => process.getBuiltinModule('module').createRequire(import.meta.url)(file);

if ('bun' in process.versions) load('./bun.cjs');
else if ('deno' in process.versions) load('./deno.cjs');
else {
  const registry = hookNode();
  let reloader: unknown;
  registry.getReloader ??= () => {
    if (reloader) return reloader;
    const leave = enterRealDisk();
    try {
      reloader = load('./anew.cjs').createReloader({ registry, enterRealDisk, apply, regexpExec });
      return reloader;
    } finally {
      leave();
    }
  };
}
