// Loads each generated graph in `graphs/` with one tool, and prints what the graph's root saw. The arguments are the
// tool and the folder names. See anew-peers.test.js.

import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';

const [tool, ...names] = process.argv.slice(2);
const require = createRequire(import.meta.url);
const library = await import(tool);

function load(root, keys, isPartial) {
  const wrap = isPartial && tool === 'fakethrough' ? library.withOriginal : (exports) => exports;
  const standIns = Object.fromEntries(keys.map((key) => [key, wrap({ value: () => `stand-in ${key}` })]));
  if (tool === 'esmock') return (isPartial ? library.default : library.strict)(root, standIns);
  if (tool === 'proxyquire') {
    // proxyquire resolves from the module that has required it, and takes itself out of the cache for that.
    const proxyquire = require('proxyquire');
    return (isPartial ? proxyquire : proxyquire.noCallThru())(root, standIns);
  }
  return library.importAnew(root.endsWith('.cjs') ? () => require(root) : () => import(root), standIns, {
    shallow: true,
  });
}

const results = {};
for (const name of names) {
  const { root, keys, isPartial, isWarm, files } = JSON.parse(readFileSync(`graphs/${name}/plan.json`, 'utf8'));
  const loadShared = async (file) => (file.endsWith('.cjs') ? require(file) : import(file));
  globalThis.ran = [];
  if (isWarm) await loadShared(root);
  const instances = [await load(root, keys, isPartial), await load(root, keys, isPartial)];
  const seen = [];
  for (const instance of instances) seen.push(await instance.describe());
  const ran = globalThis.ran.toSorted();
  const shared = [];
  for (const file of files) shared.push((await loadShared(file)).id);
  const ids = [...shared, ...instances.map(({ id }) => id)];
  const nameIds = (_, value) => (value?.isId ? ids.indexOf(value) : value);
  results[name] = JSON.parse(JSON.stringify({ ran, seen, ids }, nameIds));
}
console.log(JSON.stringify(results));
