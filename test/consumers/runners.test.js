import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { bun, deno, jest, jests, mocha, nodes, oldest, project, root, run, tool, usual, vitest, work } from './kit.js';

const onNode = {
  node: [/pass (\d+)/, '--test'],
  vitest: [/Tests +(\d+) passed/, vitest, 'run'],
  jest: [/Tests: +(\d+) passed/, jest],
  'jest-typescript': [/Tests: +(\d+) passed/, jest],
  jsdom: [/Tests: +(\d+) passed/, jest],
  ava: [/(\d+) tests passed/, tool('ava/entrypoints/cli.mjs')],
  tap: [/pass: (\d+)/, 'suite.test.js'],
  mocha: [/(\d+) passing/, mocha, 'suite.test.js'],
};

function passes(name, folder, count, ...command) {
  test(name, (t) => {
    const passed = Number(count.exec(run(folder, ...command))?.[1]);
    assert.ok(passed > 0);
    t.diagnostic(`${passed} passed`);
  });
}

for (const [name, [count, ...args]] of Object.entries(onNode)) {
  for (const node of [process.execPath, nodes[24]]) {
    passes(`${name} on Node ${run(work, node, '-v').trim()}`, join(work, name), count, node, ...args);
  }
}
for (const [age, tools] of Object.entries({ old: oldest, new: usual })) {
  passes(`${age} happy-dom`, join(tools.work, 'happy-dom'), /pass (\d+)/, nodes[24], '--test');
}
for (const [version, tools] of Object.entries(jests)) {
  for (const node of ['20.16', '22', '24']) {
    passes(
      `ts-jest on Jest ${version} and Node ${node}`,
      join(tools.work, 'ts-jest'),
      /Tests: +(\d+) passed/,
      nodes[node],
      tools.jest,
    );
  }
}
passes('bun', join(work, 'bun'), /(\d+) pass/, bun, 'test');
passes('deno', join(work, 'deno'), /(\d+) passed/, deno, 'test', '--allow-all', '--no-check');

for (const version of ['20.16', '20.18.1', '22.22.2', '22', '24', '26']) {
  passes(`the main suite on Node ${version}`, root, /pass (\d+)/, nodes[version], 'test/run.js');
}

test("the recipe for stdout leaves Mocha's report whole", () => {
  const recipe = /## Capturing stdout.*?```js\n(.*?)\n\n(.*?)```/s.exec(
    readFileSync(join(root, 'docs/recipes.md'), 'utf8'),
  );
  const folder = project({ 'a.spec.js': `${recipe[1]}\nfor (const name of 'ab') it(name, () => { ${recipe[2]} });` });
  assert.match(run(folder, nodes[24], mocha, 'a.spec.js'), /✔ a.*✔ b.*2 passing/s);
});
