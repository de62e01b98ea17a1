// `fakethrough/vite` beyond the table of docs/modules.md.

import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { execute, nodes, readCoverage, run, vitests } from './kit.js';

const config = (test = {}) =>
  `import fakethrough from 'fakethrough/vite'; export default { plugins: [fakethrough()], test: ${JSON.stringify(test)} };`;
const passes = (tools, folder, ...flags) =>
  assert.match(run(folder, nodes[24], tools.vitest, 'run', ...flags), /\d passed/);

for (const [version, tools] of Object.entries(vitests)) {
  const folder = join(tools.work, 'vite');
  for (const flag of [
    '--pool=forks',
    '--pool=threads',
    '--environment=jsdom',
    '--environment=happy-dom',
    '--no-isolate',
  ]) {
    test(`Vitest ${version}, ${flag}`, () =>
      passes(tools, folder, ...(flag === '--no-isolate' ? ['opened'] : []), flag));
  }

  test(`Vitest ${version}: the advice of its errors works`, () => {
    const source = `import * as uuid from 'uuid'; import { expect, test } from 'vitest'; import { faker } from 'fakethrough';
      test('named', () => expect(faker(uuid, 'v4', 'fake') && uuid.v4()).toBe('fake'));
      test('found', () => expect(faker(uuid.v1, 'fake') && uuid.v1()).toBe('fake'));
      test('copies', () => expect(faker(Math, 'random', 1, { copies: true }).active).toBe(true));`;
    const project = tools.project({ 'a.test.js': source });
    const advice = (...flags) => execute(project, [nodes[24], tools.vitest, 'run', ...flags], { status: 1 }).stderr;
    assert.equal(advice().match(/^FakerError: .*fakethrough\/vite.*plugins: \[fakethrough\(\)\]/gm).length, 3);
    writeFileSync(join(project, 'vitest.config.js'), config());
    passes(tools, project);
    assert.match(advice('--pool=vmThreads'), /server\.deps\.inline/);
    writeFileSync(join(project, 'vitest.config.js'), config({ server: { deps: { inline: ['uuid'] } } }));
    passes(tools, project, '--pool=vmThreads');
  });

  for (const provider of version === '5' ? ['v8'] : ['v8', 'istanbul']) {
    test(`Vitest ${version}: coverage by ${provider} is the same with the plugin`, () => {
      const [plain, opened] = ['plain.config.js', 'vitest.config.js'].map((file) => {
        const flags = [
          `--coverage.provider=${provider}`,
          '--coverage.reporter=json-summary',
          '--coverage.include=lib/**',
        ];
        passes(tools, folder, 'unchanged', '-t', 'hoisted', '-c', file, '--coverage', ...flags);
        return readCoverage(folder);
      });
      assert.ok(plain.total.functions.pct > 0 && plain.total.functions.pct < 100);
      assert.deepEqual(opened, plain);
    });
  }
}

test('a build is left alone', () => {
  const project = vitests[4].project({ 'vite.config.js': config(), 'main.js': 'export const now = () => 1;' });
  run(project, nodes[24], vitests[4].tool('vite/bin/vite.js'), 'build', '--ssr', 'main.js');
  assert.match(readFileSync(join(project, 'dist/main.js'), 'utf8'), /^(?!.*fakethrough).*now/s);
});

for (const [version, tools] of Object.entries(vitests)) {
  test(`Vitest ${version}: in a vm pool, a fake that is never restored lasts for its file only`, () => {
    const source = `import os from 'node:os'; import { expect, test, vi } from 'vitest'; import { faker } from 'fakethrough';
      const before = os.hostname();
      faker(os, 'hostname', 'fake');
      vi.restoreAllMocks();
      await null;
      test('starts with the real function', () => {
        expect(before).not.toBe('fake');
        vi.restoreAllMocks();
      });
      test('keeps its fake when the spies are restored', () => expect(os.hostname()).toBe('fake'));`;
    const folder = tools.project({ 'a.test.js': source, 'b.test.js': source });
    for (const pool of ['vmThreads', 'vmForks']) passes(tools, folder, `--pool=${pool}`, '--maxWorkers=1');
  });
}
