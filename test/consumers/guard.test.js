// The guard in each real runner, with the setup files of docs/runners.md.

import assert from 'node:assert/strict';
import { cpSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import {
  bun,
  clients,
  deno,
  execute,
  here,
  jests,
  mocha,
  nodes,
  project,
  root,
  run,
  tool,
  usual,
  vitests,
} from './kit.js';

const page = readFileSync(join(root, 'docs/runners.md'), 'utf8');
const setups = Object.fromEntries(
  [...page.matchAll(/^```js\n(\/\/ (\S+)\n.*?)^```/gms)].map(([, text, name]) => [name, text]),
);
const suite = readFileSync(join(here, 'projects/guard/suite.cjs'), 'utf8');
const importSuite = "import suite from './suite.cjs';";
const bothEnds = [process.execPath, nodes[26]];

/** `head` gives a test file `suite`, `test`, `afterEach` and `afterAll`. `concurrent` starts two tests that overlap. */
const RUNNERS = [
  ...[nodes['20.16'], process.execPath, nodes[22], nodes[24], nodes[26]].map((node) => ({
    name: 'node:test',
    command: [node, '--import', './setup.js', '--test', '--test-reporter=tap'],
    head: `import { after as afterAll, afterEach, describe, test } from 'node:test'; ${importSuite}`,
    failed: /^ *not ok \d+ - (.*)/gm,
    concurrent: (one, other) => `describe('both', { concurrency: true }, () => { test(${one}); test(${other}); });`,
  })),
  ...bothEnds.flatMap((node) =>
    [[], ['--parallel', '--jobs=2']].map((options) => ({
      name: `Mocha ${options}`,
      command: [node, mocha, '--require', './mocha-setup.js', '--reporter=tap', ...options],
      head: `${importSuite} const [test, afterAll] = [it, after];`,
      failed: /^not ok \d+ (.*)/gm,
    })),
  ),
  ...bothEnds.map((node) => ({
    name: 'AVA',
    command: [node, tool('ava/entrypoints/cli.mjs'), '--tap', '--serial'],
    env: { NODE_OPTIONS: '--import fakethrough/register' },
    head: `import './ava-setup.js'; import ava from 'ava'; ${importSuite}
      const test = (name, body) => ava(name, async (t) => t.pass(String(await body()))); const { afterEach, after: afterAll } = ava;`,
    failed: /^not ok \d+ - (.*)/gm,
  })),
  ...[
    [29, 'node', process.execPath],
    [30, 'node', nodes[26]],
    [30, 'jsdom', nodes[24]],
  ].map(([version, environment, node]) => ({
    name: `Jest ${version} with ${environment}`,
    tools: jests[version],
    ending: 'cjs',
    command: [node, jests[version].jest, '--verbose', '--runInBand', `--env=${environment}`, '--testRegex=test.cjs$'],
    head: "const suite = require('./suite.cjs');",
    failed: /^ *✕ (.*)/gm,
    concurrent: version === 30 && ((one, other) => `test.concurrent(${one}); test.concurrent(${other});`),
  })),
  ...[
    [3, process.execPath, 'forks'],
    [3, nodes[22], 'threads'],
    [4, nodes[24], 'forks', '--no-isolate'],
    [4, process.execPath, 'threads'],
    [4, nodes[24], 'vmThreads'],
    [5, nodes[26], 'forks'],
    [5, nodes[26], 'threads', '--no-isolate'],
  ].map(([version, node, pool, ...options]) => ({
    name: `Vitest ${version} with ${pool} ${options}`,
    tools: vitests[version],
    command: [
      node,
      vitests[version].vitest,
      'run',
      `--pool=${pool}`,
      '--no-file-parallelism',
      '--reporter=tap-flat',
      ...options,
    ],
    head: `import { afterAll, afterEach, test } from 'vitest'; ${importSuite}`,
    failed: /^not ok \d+ - (.*)/gm,
    concurrent: (one, other) => `test.concurrent(${one}); test.concurrent(${other});`,
  })),
];

for (const { name, tools = usual, ending = 'js', command, env, head, failed, concurrent } of RUNNERS) {
  /** Runs test files with these bodies. Returns the output, and the names of the tests that failed. */
  function runFiles(bodies, isFailing = true) {
    const files = Object.fromEntries(bodies.map((body, index) => [`${index}.test.${ending}`, head + body]));
    const folder = tools.project({ ...setups, 'suite.cjs': suite, ...files });
    const isDefault = /Jest|Vitest/.test(name);
    const { stdout, stderr } = execute(folder, [...command, ...(isDefault ? [] : Object.keys(files))], {
      env,
      status: isFailing ? 'failure' : 0,
    });
    assert.deepEqual(
      readdirSync(folder).filter((file) => /^(leak|allowed)/.test(file)),
      [],
    );
    return { output: stdout + stderr, names: [...(stdout + stderr).matchAll(failed)].map(([, title]) => title) };
  }
  const title = `${name} on Node ${run(root, command[0], '-v').trim()}`;

  test(`${title}: only the guilty tests fail, in each of two files`, () => {
    const { output, names } = runFiles([0, 1].map((id) => `suite.inOrder(test, afterEach, ${id});`));
    assert.deepEqual(
      names.filter((one) => !one.includes('guilty') && !one.endsWith('.js')),
      [],
      output,
    );
    for (const guilty of ['swallows', 'has lost', 'returns the promise']) {
      assert.ok(names.filter((one) => one.includes(guilty)).length >= 2, output);
    }
    assert.match(output, /Blocked a real side effect: write \S*leak-swallowed.*from .*swallow \(suite\.cjs:\d+/s);
  });

  test(`${title}: an effect outside any test fails the file, and a clean file passes`, () => {
    const innocent = "test('innocent', () => {});";
    const late = "afterAll(() => suite.pause(1).then(() => suite.swallow('outside')));";
    for (const effect of ["suite.swallow('outside');", "afterAll(() => suite.swallow('outside'));", late]) {
      const { output, names } = runFiles([effect + innocent]);
      assert.ok(!names.some((one) => /innocent/.test(one) && !/hook/.test(one)), output);
      if (!name.startsWith('Vitest')) assert.match(output, /leak-outside/);
    }
    runFiles([innocent], false);
  });

  if (concurrent) {
    test(`${title}: with concurrent tests, the file fails and the innocent test does not`, () => {
      const guilty = "'guilty', () => suite.pause(20).then(() => suite.swallow('concurrent'))";
      const { output, names } = runFiles([concurrent(guilty, "'innocent', () => suite.pause(300)")]);
      assert.ok(!names.some((one) => one.includes('innocent')), output);
    });
  }
}

const snapshots = `test('snapshots', () => {
  expect(add(1, 2)).toMatchSnapshot();
  expect(add(2, 2)).toMatchInlineSnapshot();
});`;

function assertSnapshotsWritten(folder, file) {
  assert.match(readFileSync(join(folder, file), 'utf8'), /toMatchInlineSnapshot\(`4`\)/);
  assert.ok(existsSync(join(folder, `__snapshots__/${file}.snap`)) && existsSync(join(folder, 'coverage')));
}

for (const [version, tools] of Object.entries(jests)) {
  test(`Jest ${version} writes its snapshots, coverage and cache under the guard`, () => {
    const folder = tools.project({
      ...setups,
      'package.json': '{}',
      'add.js': 'exports.add = (a, b) => a + b;',
      'a.test.js': `const add = (a, b) => require('./add.js').add(a, b); ${snapshots}`,
    });
    run(folder, nodes[24], tools.jest, '--coverage', '--cacheDirectory=cache', '--runInBand');
    assertSnapshotsWritten(folder, 'a.test.js');
  });
}

test('Jest frees the realm of each file', () => {
  const files = Object.fromEntries(['a', 'b', 'c'].map((name) => [`${name}.test.js`, "test('a', () => {});"]));
  const setup = "require('fakethrough/guard').guard({ beforeEach, afterEach, afterAll });";
  const folder = project({
    'package.json': '{ "jest": { "setupFilesAfterEnv": ["./setup.js"] } }',
    'setup.js': setup,
    ...files,
  });
  assert.match(run(folder, nodes[24], '--expose-gc', usual.jest, '--runInBand', '--detectLeaks'), /3 passed/);
});

for (const [version, tools] of Object.entries(vitests)) {
  test(`Vitest ${version} writes its snapshots and coverage under the guard, and a spy that calls through is blocked`, () => {
    const folder = tools.project({
      ...setups,
      'add.js': 'export const add = (a, b) => a + b;',
      'a.test.js': `import { add } from './add.js'; ${snapshots} test('file', () => expect('text').toMatchFileSnapshot('./text.snap'));`,
      'spy.test.js': `import fs from 'node:fs'; test('spies', () => { vi.spyOn(fs, 'writeFileSync'); fs.writeFileSync('leak', ''); });`,
    });
    const command = [nodes[24], tools.vitest, 'run', '--globals'];
    run(folder, ...command, 'a.test', '--update', '--coverage');
    assertSnapshotsWritten(folder, 'a.test.js');
    assert.match(execute(folder, [...command, 'spy.test'], { status: 1 }).stderr, /Blocked a real side effect/);
  });
}

test('node:test, tsx, c8, nyc, AVA and the reporters of Mocha do their own work under the guard', () => {
  const folder = project({
    ...setups,
    'typed.ts': 'export const one: number = 1;',
    'a.test.ts':
      "import { test } from 'node:test'; test('a', async (t) => t.assert.snapshot((await import('./typed.ts')).one));",
    'b.spec.cjs': "it('b', () => void require('./typed.ts'));",
    'c.test.js': "import './ava-setup.js'; import test from 'ava'; test('c', (t) => t.snapshot(1));",
  });
  const node = nodes[24];
  const options = [
    '--test-update-snapshots',
    '--experimental-test-coverage',
    '--test-reporter=tap',
    '--test-reporter-destination=report.tap',
  ];
  run(folder, node, '--import', 'tsx', '--import', './setup.js', '--test', ...options, 'a.test.ts');
  const spec = [
    node,
    mocha,
    '--require',
    './mocha-setup.js',
    '--require',
    'tsx/cjs',
    '-R',
    'xunit',
    '-O',
    'output=report.xml',
    'b.spec.cjs',
  ];
  for (const coverage of ['c8', 'nyc']) run(folder, node, tool(`${coverage}/bin/${coverage}.js`), ...spec);
  run(folder, node, tool('ava/entrypoints/cli.mjs'), '--update-snapshots', 'c.test.js');
  for (const file of ['a.test.ts.snapshot', 'report.tap', 'report.xml', 'c.test.js.snap'])
    assert.ok(existsSync(join(folder, file)), file);
});

test('a package that tsx loads does not pass for tsx', () => {
  const folder = project({
    ...setups,
    'node_modules/writer/index.js': "try { require('fs').writeFileSync('leak', ''); } catch {}",
    'a.spec.cjs': "it('a', () => void require('writer'));",
  });
  execute(folder, [nodes[24], mocha, '--require', 'tsx/cjs', '--require', './mocha-setup.js', 'a.spec.cjs'], {
    status: 1,
  });
  assert.equal(existsSync(join(folder, 'leak')), false);
});

test('on Bun and Deno, guard throws', () => {
  const folder = project({
    'package.json': '{ "type": "module", "dependencies": { "fakethrough": "*" } }',
    'a.js': "import { guard } from 'fakethrough/guard'; guard({ beforeEach: [], afterEach: [], afterAll: [] });",
  });
  assert.match(execute(folder, [bun, 'a.js'], { status: 1 }).stderr, /cannot intercept anything on Bun/);
  assert.match(
    execute(folder, [deno, 'run', '-A', '--no-lock', 'a.js'], { status: 1 }).stderr,
    /cannot intercept anything on Deno/,
  );
});

test('the guard works below graceful-fs, fs-extra, rimraf, execa and axios, and beside memfs, MSW and nock', () => {
  const folder = join(clients.work, 'clients');
  cpSync(join(root, 'test/guard'), join(folder, 'guard'), {
    recursive: true,
    filter: (path) => !path.endsWith('.test.js'),
  });
  for (const node of [nodes[22], nodes[26]]) assert.match(run(folder, node, 'guard.test.js'), /pass 15/);
});
