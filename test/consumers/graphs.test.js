// A sample of the generated graphs, under a compiler and under the runners that load modules themselves.

import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { compare, compareCopies, graphProject, outcomesIn } from '../graphs/compare.js';
import { execute, flag, jest, nodes, project, vitest } from './kit.js';

const count = Number(process.env.GRAPH_RUNS ?? 60);
const inRunner = `import { readFileSync, writeFileSync } from 'node:fs'; import { fakeEach, observe } from './play.js';
  test('graphs', async () => {
    const outcomes = [];
    for (const graph of JSON.parse(readFileSync('graphs.json', 'utf8'))) {
      const seen = await observe(graph, ({ path, isJson }) => {
        const file = process.cwd() + '/' + graph.seed + '/' + path;
        return isJson ? import(file, { with: { type: 'json' } }) : import(file);
      });
      outcomes.push({ story: seen.story, ...(process.env.GRAPH_MODE === 'fake' && fakeEach(graph, seen)) });
    }
    writeFileSync('outcomes.json', JSON.stringify(outcomes));
  }, 600000);`;

const setUps = {
  tsx: (mode) => ['--no-warnings', '--import', 'tsx', ...(mode === 'fake' ? flag : []), 'on-node.js', mode],
  Vitest(mode, folder) {
    const plugins = mode === 'fake' ? 'fakethrough()' : '';
    writeFileSync(
      join(folder, 'vitest.config.js'),
      `import fakethrough from 'fakethrough/vite'; export default { plugins: [${plugins}] };`,
    );
    return [vitest, 'run', '--globals', '--dangerouslyIgnoreUnhandledErrors'];
  },
  Jest(mode, folder) {
    const wrap = mode === 'fake' ? "require('fakethrough/jest').withFakethrough" : '';
    writeFileSync(join(folder, 'jest.config.cjs'), `module.exports = ${wrap}({ transform: {} });`);
    return ['--experimental-vm-modules', jest];
  },
};

for (const [name, argsFor] of Object.entries(setUps)) {
  test(`generated graphs run under ${name} as they do without the setup, and see each fake`, (t) => {
    const { graphs, files } = graphProject(0, count, { types: name === 'tsx', native: false });
    const folder = project({ ...files, 'graphs.test.js': inRunner });
    const [plain, opened] = ['watch', 'fake'].map(
      (GRAPH_MODE) =>
        execute(folder, [nodes[24], ...argsFor(GRAPH_MODE, folder)], { env: { GRAPH_MODE } }) && outcomesIn(folder),
    );
    const tally = {};
    const faults = compare(graphs, plain, opened, tally);
    t.diagnostic(`${count} graphs, ${JSON.stringify(tally)}`);
    assert.deepEqual(faults, []);
    assert.ok(tally.faked > count);
  });
}

test('under tsx, a reloaded graph runs as a first import does', () => {
  const { graphs, files } = graphProject(0, count, { types: true, native: false, copied: true });
  const folder = project(files);
  const [plain, copied] = [
    ['on-node.js', 'watch'],
    [...flag, 'on-node.js', 'copy'],
  ].map((args) => execute(folder, [nodes[24], '--no-warnings', '--import', 'tsx', ...args]) && outcomesIn(folder));
  assert.deepEqual(compareCopies(graphs, plain, copied), []);
});
