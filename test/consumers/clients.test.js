// Real clients, servers and stores, with their own types.

import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { clients, execute, nodes, root, run } from './kit.js';

const folder = join(clients.work, 'clients');
// To generate a client takes no engine, which Prisma would else download.
const env = { CHECKPOINT_DISABLE: '1', PRISMA_SCHEMA_ENGINE_BINARY: '/bin/true' };
execute(folder, [nodes[24], clients.tool('prisma/build/index.js'), 'generate', '--schema=schema.prisma'], { env });

test('what plain assignment replaces can be faked, and deep goes as far as an automatic mock', (t) => {
  const output = run(folder, nodes[24], '--test-reporter=spec', 'objects.test.js');
  const counts = [...output.matchAll(/(\d+) of \d+ functions/g)].map(([, count]) => Number(count));
  t.diagnostic(`${counts.reduce((sum, count) => sum + count)} functions of ${counts.length} objects`);
  assert.ok(counts.length >= 40);
});

test('the mock methods are those of Jest and Vitest', (t) =>
  t.diagnostic(/\d+ steps/.exec(run(folder, nodes[24], 'mocks.test.js'))[0]));

const compilers = [clients.tool('typescript/bin/tsc'), join(root, 'node_modules/typescript/bin/tsc')];
function typeCheck(compiler, file) {
  const compilerOptions = {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    allowImportingTsExtensions: true,
    module: 'nodenext',
    target: 'esnext',
    types: ['node'],
  };
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions, files: [file] }));
  return run(folder, nodes[24], compiler);
}

test('the types of Prisma, Drizzle and OpenAI need no cast', () => {
  for (const compiler of compilers) assert.equal(typeCheck(compiler, 'types.mts'), '');
});

test("doubles in NestJS's container", () => assert.match(run(folder, nodes[24], 'injectors.test.js'), /pass 2/));

for (const section of readFileSync(join(root, 'docs/clients.md'), 'utf8').split(/^## /m).slice(1)) {
  const [title] = section.split('\n');
  test(`the recipe "${title}" compiles and runs`, () => {
    const file = `recipe-${title.replace(/\W+/g, '-')}.ts`;
    const source = /^```ts\n(.*?)^```/ms.exec(section)[1];
    assert.match(source, /assert[.(]/);
    writeFileSync(join(folder, file), source);
    assert.equal(typeCheck(compilers[1], file), '');
    run(folder, nodes[24], file);
  });
}
