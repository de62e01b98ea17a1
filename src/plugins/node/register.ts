// The entry of `fakethrough/register`. Code that only some users need is in separate bundles.

import type { MakeCopy } from '../../base/registry.js';
import { hookNode } from './hooks.js';

const load = (file: string) => process.getBuiltinModule('module').createRequire(import.meta.url)(file);

if ('bun' in process.versions) load('./bun.cjs');
else if ('deno' in process.versions) load('./deno.cjs');
else {
  const known = hookNode();
  let makeCopy: MakeCopy | undefined;
  known.copier ??= () => {
    makeCopy ??= load('./anew.cjs').startCopying(known);
    return makeCopy as MakeCopy;
  };
}
