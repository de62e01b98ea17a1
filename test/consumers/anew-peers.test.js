// Over generated graphs and stand-ins, `shallow` must give what proxyquire gives for CommonJS and what esmock gives for ES
// modules: the same values, the same modules run, and the same identities. docs/migrating.md lists the differences.

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { execute, flag, here, nodes, project } from './kit.js';

const GRAPH_COUNT = 60;
const MODULE_COUNT = 5;

function createRandom(seed) {
  let state = seed * 7919 + 1;
  return (limit) => {
    state = (state * 48271) % 2147483647;
    return state % limit;
  };
}

/** For each way to load a module: the code at the top level, and the expression that gives the module later. */
const EDGES = {
  cjs: [
    (file, name) => [`const ${name} = require('${file}');`, name],
    (file) => ['', `require('${file}')`],
    (file) => ['', `(await import('${file}')).default`],
    (file) => ['', `require('node:module').createRequire(__filename)('${file}')`],
  ],
  mjs: [
    (file, name) => [`import * as ${name} from '${file}';`, name],
    (file, name) => [`import { value as ${name} } from '${file}';`, `({ value: ${name} })`],
    (file) => ['', `(await import('${file}'))`],
  ],
};

function createGraph(kind, seed) {
  const random = createRandom(seed);
  const indexes = [...Array(MODULE_COUNT).keys()];
  const folder = `./graphs/${seed}`;
  const declare = kind === 'cjs' ? 'exports.' : 'export const ';
  // Module 0 is the root. The others may form cycles among themselves.
  const targetsOf = indexes.map((index) =>
    indexes.filter((to) => to > 0 && to !== index && random(index ? 3 : 2) === 0),
  );
  const replaced = targetsOf[0].filter(() => random(2) === 0);
  const files = {};
  for (const index of indexes) {
    const edges = targetsOf[index].map((to) => {
      // The peers miss a stand-in in the last forms, where importAnew applies it.
      const forms = index === 0 && replaced.includes(to) ? 2 : EDGES[kind].length;
      return EDGES[kind][random(forms)](`./m${to}.${kind}`, `m${to}`);
    });
    files[`${folder}/m${index}.${kind}`] = `${edges.map(([top]) => top).join('\n')}
      globalThis.ran.push(${index});
      ${declare}id = { isId: true };
      ${declare}value = () => 'real ${index}';
      ${declare}describe = async (depth = 3) => {
        const seen = [];
        for (const module of depth ? [${edges.map(([, use]) => use)}] : []) {
          seen.push([module.value(), module.id, await module.describe?.(depth - 1)]);
        }
        return seen;
      };`;
  }
  files[`${folder}/plan.json`] = JSON.stringify({
    root: `${folder}/m0.${kind}`,
    // proxyquire takes keys as the module writes them, and esmock relative to the test.
    keys: replaced.map((to) => `${kind === 'cjs' ? '.' : folder}/m${to}.${kind}`),
    isPartial: random(2) === 0,
    isWarm: random(2) === 0,
    files: indexes.map((index) => `${folder}/m${index}.${kind}`),
  });
  return files;
}

const seeds = Array.from({ length: GRAPH_COUNT }, (_, index) => `${index + 1}`);
const main = readFileSync(join(here, 'projects/anew-peers.mjs'), 'utf8');

for (const [kind, peer] of Object.entries({ cjs: 'proxyquire', mjs: 'esmock' })) {
  for (const [version, node] of Object.entries({ 20: process.execPath, 24: nodes[24], 26: nodes[26] })) {
    test(`shallow gives what ${peer} gives, on Node ${version}`, () => {
      const folder = project(Object.assign({ 'main.mjs': main }, ...seeds.map((seed) => createGraph(kind, seed))));
      const runWith = (tool, flags) => JSON.parse(execute(folder, [node, ...flags, 'main.mjs', tool, ...seeds]).stdout);
      const [actual, expected] = [runWith('fakethrough', flag), runWith(peer, [])];
      assert.match(JSON.stringify(expected), /stand-in/);
      for (const seed of seeds) assert.deepEqual({ seed, ...actual[seed] }, { seed, ...expected[seed] });
    });
  }
}
