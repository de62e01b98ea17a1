// importAnew under compilers, runners and coverage tools, and what stands for it in Jest and Vitest.

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import {
  bun,
  clients,
  deno,
  execute,
  flag,
  jests,
  mocha,
  nodes,
  project,
  readCoverage,
  root,
  run,
  tool,
  vitests,
} from './kit.js';

const all = [nodes['20.16'], process.execPath, nodes['22.14.0'], nodes[22], nodes[24], nodes[26]];
const typed = (type) => ({
  'package.json': JSON.stringify({ type }),
  'tsconfig.json': JSON.stringify({
    compilerOptions: {
      module: type === 'module' ? 'esnext' : 'commonjs',
      target: 'es2022',
      esModuleInterop: true,
      allowImportingTsExtensions: true,
    },
    'ts-node': { transpileOnly: true },
  }),
  'db.ts': "throw new Error('the real one ran');\nexport default function query(): string { return 'real'; }",
  'old.cts': 'const id: object = {};\nexports.id = id;',
  'app.ts': `import query from './db.ts';\nexport { id } from './old.cts';
    export const ask = (): string => query();\nexport const { stack }: Error = new Error();`,
  'a.test.ts': `import assert from 'node:assert/strict'; import { test } from 'node:test'; import { faker, importAnew } from 'fakethrough';
    (globalThis.it ?? test)('copies', async () => {
      const load = (answer: string) => importAnew(() => import('./app.ts'), { './db.ts': { default: () => answer } });
      const [one, other] = await Promise.all([load('one'), load('other')]);
      assert.deepEqual([one.ask(), other.ask(), one.id === other.id], ['one', 'other', false]);
      assert.match(one.stack, /app\\.ts:4:33/);
      const { restore } = faker(one, 'ask', 'fake');
      assert.deepEqual([one.ask(), other.ask()], ['fake', 'other']);
      restore();
      const [app, old] = await importAnew(async () => await Promise.all([import('./app.ts'), import('./old.cts')]), { './db.ts': {} });
      assert.equal(app.id, old.id);
    });`,
});
const passed = /pass 1|1 passing/;

for (const type of ['module', 'commonjs']) {
  test(`with tsx, in a project of the type ${type}, in node:test and Mocha`, () => {
    const folder = project(typed(type));
    for (const node of all) assert.match(run(folder, node, '--import', 'tsx', ...flag, '--test', 'a.test.ts'), passed);
    for (const node of all.slice(3))
      assert.match(run(folder, node, '--import', 'tsx', ...flag, mocha, 'a.test.ts'), passed);
  });
}

test("with Node's type stripping, in node:test and Mocha", () => {
  const folder = project(typed('module'));
  for (const node of all.slice(3)) {
    assert.match(run(folder, node, ...flag, '--test', 'a.test.ts'), passed);
    assert.match(run(folder, node, mocha, '--node-option', 'import=fakethrough/register', 'a.test.ts'), passed);
  }
});

test('with ts-node, which makes a require of import()', () => {
  const folder = project(typed('commonjs'));
  for (const node of [all[1], nodes[24]])
    assert.match(
      run(folder, node, '-r', 'ts-node/register', '-r', 'fakethrough/register', mocha, '--no-package', 'a.test.ts'),
      passed,
    );
});

const body =
  "function pick(which) {\n  if (which === 1) {\n    return 'one';\n  }\n  if (which === 2) {\n    return 'two';\n  }\n  return 'none';\n}\n";
function covered(isCopied) {
  const load = (file) => (isCopied ? `importAnew(() => import('${file}'))` : `import('${file}')`);
  const calls = ['./lib/a.js', './lib/b.cjs'].flatMap((file) =>
    [1, 2].map((which) => `(await ${load(file)}).pick(${which});`),
  );
  return project({
    'lib/a.js': `export ${body}`,
    'lib/b.cjs': `${body}exports.pick = pick;\nexports.later = () => import('./a.js');\n`,
    'a.test.js': `import { test } from 'node:test'; import { importAnew } from 'fakethrough'; test('picks', async () => { ${calls.join(' ')} });`,
  });
}

test('the coverage of reloaded modules equals that of a plain import, in c8 and in node:test', () => {
  for (const node of [all[1], nodes[22], nodes[24]]) {
    const [plain, copied] = [false, true].map((isCopied) => {
      const folder = covered(isCopied);
      run(
        folder,
        nodes[24],
        tool('c8/bin/c8.js'),
        '--reporter=json-summary',
        '--exclude=*.test.js',
        node,
        ...flag,
        'a.test.js',
      );
      const byC8 = Object.entries(readCoverage(folder)).map(([file, { lines, functions }]) => [
        file.replace(folder, ''),
        lines,
        functions,
      ]);
      // Its count of branches depends on how many scripts it has merged.
      const table = run(folder, node, ...flag, '--test', '--experimental-test-coverage', '--test-reporter=tap');
      return [
        byC8,
        table
          .match(/^#.*\w\.c?js.*\|.*/gm)
          .filter((row) => !row.includes('a.test'))
          .map((row) => row.split(/ *\| */).toSpliced(2, 1)),
      ];
    });
    assert.deepEqual([plain[0].length, plain[1].length], [3, 2]);
    assert.deepEqual(copied, plain);
  }
});

test('node:test merges the coverage of two instances under tsx', () => {
  const folder = project({
    'lib.mts': 'export function a() {\n  return 1;\n}\nexport function b(): number {\n  return 2;\n}\n',
    'a.test.mts': `import { importAnew } from 'fakethrough'; const load = () => importAnew(() => import('./lib.mjs'));
      (await load()).a(); (await load()).b();`,
  });
  const flags = ['--enable-source-maps', '--import', 'tsx', ...flag, '--test', '--experimental-test-coverage'];
  for (const node of all.slice(3)) assert.match(run(folder, node, ...flags, 'a.test.mts'), /lib\.mts +\| 100\.00/);
});

const page = readFileSync(join(root, 'docs/import-time.md'), 'utf8');
const files = Object.fromEntries(
  [...page.matchAll(/^```js\n(\/\/ (\S+)\n.*?)^```/gms)].map(([, text, name]) => [name, text]),
);
const only = (kind) =>
  Object.fromEntries(Object.entries(files).filter(([name]) => !name.includes('.test.') || name.includes(kind)));
const refused = "import { importAnew } from 'fakethrough'; test('a', () => importAnew(() => import('./app.js')));";

test('the recipes for node:test', () => {
  for (const node of all) assert.match(run(project(only('node')), node, ...flag, '--test'), /pass 5/);
});

for (const [version, tools] of Object.entries(vitests)) {
  test(`the recipes for Vitest ${version}`, () => {
    const config = {
      'vitest.config.js': "import plugin from 'fakethrough/vite'; export default { plugins: [plugin()] };",
    };
    const command = [nodes[24], tools.vitest, 'run', '--globals'];
    assert.match(run(tools.project({ ...only('vitest'), ...config }), ...command), /6 passed/);
    const aliased = "export default { test: { environment: 'jsdom', alias: { vscode: '/empty.js' } } };";
    const inDom = tools.project({ ...only('vitest'), 'empty.js': '', 'vitest.config.js': aliased });
    assert.match(run(inDom, ...command, 'vitest.test.js', '-t', 'not installed'), /1 passed/);
    const { 'swap.vitest.test.js': swap, 'mail.js': mail, 'signup.js': signup } = files;
    const real = "import { send } from './mail.js'; test('real', () => expect(send).toThrow(/no mail/));";
    const shared = {
      'a.test.js': swap,
      'b.test.js': real,
      'c.test.js': swap,
      'mail.js': mail,
      'signup.js': signup,
      ...config,
    };
    assert.match(run(tools.project(shared), ...command, '--no-isolate', '--no-file-parallelism'), /Tests +3 passed/);
    const { stderr } = execute(tools.project({ 'a.test.js': refused, 'app.js': '', ...config }), command, {
      status: 1,
    });
    assert.match(stderr, /vi\.resetModules\(\); vi\.doMock/);
  });
}

for (const [version, tools] of Object.entries(jests)) {
  test(`the recipes for Jest ${version}`, () => {
    const config = {
      'package.json': JSON.stringify({ babel: { presets: [['@babel/preset-env', { targets: { node: 20 } }]] } }),
      'jest.config.js': "module.exports = require('fakethrough/jest').withFakethrough({});",
    };
    const swap = files['swap.vitest.test.js'].replace(/.*from 'vitest';\n/, '').replaceAll('vi.', 'jest.');
    assert.match(
      run(tools.project({ ...only('jest'), 'swap.test.js': swap, ...config }), nodes[24], tools.jest),
      /6 passed/,
    );
    const { stderr } = execute(
      tools.project({ 'a.test.js': refused, 'app.js': '', ...config }),
      [nodes[24], tools.jest],
      { status: 1 },
    );
    assert.match(stderr, /jest\.resetModules\(\); jest\.doMock/);
  });
}

test("the advice for Jest's ES modules and for Bun works", () => {
  const advised = (head, mock) => ({
    ...only('none'),
    'a.test.js': `${head} import { importAnew } from 'fakethrough'; test('a', async () => {
      expect(() => importAnew(() => import('./users.js'))).toThrow('${mock}');
      ${mock}('./db.js', () => ({ query: () => 1 }));
      expect((await import('./users.js')).names()).toBe(1);
    });`,
  });
  const forJest = project(advised("import { jest } from '@jest/globals';", 'jest.unstable_mockModule'));
  assert.match(run(forJest, nodes[24], '--experimental-vm-modules', jests[30].jest), /1 passed/);
  assert.match(
    run(project(advised("import { expect, mock, test } from 'bun:test';", 'mock.module')), bun, 'test'),
    /1 pass/,
  );
});

test('the advice for Deno and for Rstest works', () => {
  const advised = (head, advice) => `import assert from 'node:assert/strict'; import { importAnew } from 'fakethrough';
    import { names } from './users.js'; ${head}
    test('a', () => {
      assert.throws(() => importAnew(() => import('./users.js')), ${advice});
      assert.equal(names(), 1);
    });`;
  const forDeno = project({
    ...only('none'),
    'package.json': '{ "type": "module", "dependencies": { "fakethrough": "*" } }',
    'stand-in.js': 'export const query = () => 1;',
    'map.json': JSON.stringify({ imports: { './db.js': './stand-in.js' } }),
    'a.test.js': advised('const { test } = Deno;', /an import map/),
  });
  for (const preload of [[], ['--preload', 'npm:fakethrough/register']])
    assert.match(
      run(forDeno, deno, 'test', '--allow-all', '--no-check', '--import-map=map.json', ...preload),
      /1 passed/,
    );
  const mocked = "import { rs, test } from '@rstest/core'; rs.mock('./db.js', () => ({ query: () => 1 }));";
  const forRstest = clients.project({ ...only('none'), 'a.test.js': advised(mocked, /rs\.mock\(\)/) });
  assert.match(run(forRstest, nodes[24], clients.tool('@rstest/core/bin/rstest.js'), 'run'), /Tests +1 passed/);
});
