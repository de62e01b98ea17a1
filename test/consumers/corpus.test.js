import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { checkAgainstParser, parseModule } from '../rewrite/kit.js';
import { nodes, run, tool, work } from './kit.js';

const packages = ['lodash-es', 'date-fns', 'ramda/es', 'three', 'vitest', 'vite', '@vitest', 'chai', 'tsx', 'publint'];

test('the scanner agrees with Acorn on the ES modules of published packages', (t) => {
  let [files, exports] = [0, 0];
  for (const folder of packages.map(tool)) {
    for (const entry of readdirSync(folder, { recursive: true, withFileTypes: true })) {
      if (!entry.isFile() || !/\.m?js$/.test(entry.name)) continue;
      const path = join(entry.parentPath, entry.name);
      const source = readFileSync(path, 'utf8');
      const program = parseModule(source);
      if (!program?.body.some(({ type }) => type.startsWith('Export'))) continue;
      exports += checkAgainstParser(source, program, path);
      files++;
    }
  }
  t.diagnostic(`${files} files, ${exports} exports`);
  assert.ok(files >= 2000);
});

test('a published package is faked inside, and works as before afterwards', () => {
  const source = `
    import * as lodash from 'lodash-es';
    import { faker, scope } from 'fakethrough';
    const slug = () => lodash.kebabCase('Fall Through');
    console.log(scope(() => faker(lodash, 'words', ['fake', 'words']) && slug()), slug());`;
  for (const node of Object.values(nodes)) {
    const output = run(work, node, '--import', 'fakethrough/register', '--input-type=module', '-e', source);
    assert.equal(output, 'fake-words fall-through\n');
  }
});
