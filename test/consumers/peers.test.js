// Runs every cell of docs/migrating.md, so that nothing is claimed of a peer that was not seen.

import assert from 'node:assert/strict';
import { cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { apps, execute, flag, jest, mocha, nodes, project, root, run, vitest, work } from './kit.js';

const folder = join(work, 'peers');
const [scripted, python, doubles, assertions, modules, differences] = readFileSync(
  join(root, 'docs/migrating.md'),
  'utf8',
)
  .match(/(^\|.*\n)+/gm)
  .map((table) => {
    const [heads, , ...rows] = table
      .trim()
      .split('\n')
      .map((line) => line.slice(2, -2).split(' | '));
    const column = (index) => rows.map((row) => [row[0], row[index].replaceAll('`', '')]);
    return Object.fromEntries(heads.map((head, index) => [head, column(index)]).slice(1));
  });

/** What two calls with `a` and one with `b` give, then the value, the variable, and whether `PATH` is set. */
const outcomes = {
  Answer: 'fake fake fake 80 none path',
  'Answer one argument': 'fake fake real 80 none path',
  'Answer once': 'fake real real 80 none path',
  Throw: 'error error error 80 none path',
  Resolve: 'later later later 80 none path',
  Reject: 'rejected rejected rejected 80 none path',
  'Call back': 'back back back 80 none path',
  'Change the answer': 'fake fake fake 80 none path',
  'Change it once': 'fake old old 80 none path',
  'Forget the calls': 'fake fake fake 80 none path',
  'Only watch': 'real real real 80 none path',
  'Set a value': 'real real real 81 none path',
  'Set a variable': 'real real real 80 fake path',
  'Start from no variables': 'real real real 80 none none',
  'Restore all': 'real real real 80 none path',
};

/** What a call of the double gives. */
const handedIn = {
  'A callback': 'undefined',
  'A function with an answer': 'fake',
  'An instance': 'fake',
  'An interface': 'fake',
};

function testFile(imports, name, cells = scripted[name]) {
  const restore = Object.fromEntries(cells)['Restore all'];
  const cases = cells.map(
    ([task, code]) => `test('${task}', async () => {
      delete process.env.MODE;
      const [api, error] = [{ get: () => 'real', port: 80 }, new Error('error')];
      const call = (id) => { try { let done; const back = new Promise((resolve) => (done = resolve)); const result = api.get(id, done); return result?.then ? result.catch(() => 'rejected') : (result ?? back); } catch (thrown) { return thrown.message; } };
      const look = async () => [await call('a'), await call('a'), await call('b'), api.port, process.env.MODE ?? 'none', process.env.PATH ? 'path' : 'none'].join(' ');
      ${code};
      const during = await look();
      ${restore};
      assert.deepEqual([during, await look()], ['${outcomes[task]}', '${outcomes['Restore all']}']);
    });`,
  );
  const made = doubles[name].map(
    ([task, code]) => `test('${task}', () => {
      class Api { constructor() { throw new Error('real'); } get() { return 'real'; } }
      const double = ${code};
      assert.equal(String(typeof double === 'function' ? double() : double.get()), '${handedIn[task]}');
    });`,
  );
  return [imports, ...cases, ...made].join('\n');
}

const modern = "import assert from 'node:assert'; import { test } from 'node:test';";
const own = `${modern} import { callsBack, fakeEnv, fakeFn, fakeInstance, fakeObject, fakeProps, faker, mapping, PASS, rejects, resolves, restoreAll, sequence, throws } from 'fakethrough';`;
const ways = {
  fakethrough: ['own.mjs', testFile(own, 'fakethrough', [...scripted.fakethrough, ...python.fakethrough]), 'own.mjs'],
  Sinon: ['sinon.mjs', testFile(`${modern} import sinon from 'sinon';`, 'Sinon'), 'sinon.mjs'],
  Jest: ['jest.test.js', testFile("const assert = require('node:assert');", 'Jest'), jest],
  Vitest: [
    'vi.test.js',
    testFile("import assert from 'node:assert'; import { test, vi } from 'vitest';", 'Vitest'),
    vitest,
    'run',
  ],
};

for (const [name, [file, source, ...args]] of Object.entries(ways)) {
  test(`the column for ${name} does what its rows say`, () => {
    const project = join(folder, name);
    mkdirSync(project, { recursive: true });
    cpSync(join(work, 'jest/package.json'), join(project, 'package.json'));
    writeFileSync(join(project, file), source);
    assert.match(run(project, nodes[24], ...args), /pass/);
  });
}

test('the column for Python does what its rows say', () => {
  for (const [task, code] of python.Python) {
    const seen = run(folder, 'python3', 'patch.py', code);
    assert.equal(seen, `${outcomes[task]}\n${outcomes['Restore all']}\n`);
  }
});

test("each of Chai's assertions passes and fails where that of sinon-chai does", () => {
  const verdicts = (make, cells) => `[${cells.map(([, code]) => `verdicts(${make}, (fn) => ${code})`)}]`;
  const source = `import { expect, use } from 'chai'; import sinon from 'sinon'; import sinonChai from 'sinon-chai'; import { fakeFn } from 'fakethrough';
    use(sinonChai);
    const histories = [[], [['a', 1]], [['a', 1, 2]], [['b'], ['a', 1]]];
    const verdicts = (make, check) => histories.map((calls) => {
      const fn = make();
      for (const args of calls) fn(...args);
      try { check(fn); return 'P'; } catch (error) { return error.name === 'AssertionError' ? 'F' : error; }
    }).join('');
    console.log(${verdicts('sinon.stub', assertions['With sinon-chai'])} + ' ' + ${verdicts('fakeFn', assertions['With fakethrough'])});`;
  const [theirs, ours] = run(apps.project({ 'a.js': source }), nodes[24], 'a.js')
    .trim()
    .split(' ');
  assert.deepEqual([theirs, ours], Array(2).fill('PFFF,FFFP,FPFF,FPFP'));
});

for (const [library, cells] of Object.entries(differences)) {
  test(`what differs in ${library} is as the table says`, () => {
    const flags = library === 'fakethrough' ? flag : [];
    const seen = cells.map(([title], index) => [
      title,
      run(folder, nodes[24], ...flags, 'cases.js', library, `${index}`).trim(),
    ]);
    assert.deepEqual(seen, cells);
  });
}

const modernFiles = {
  'db.js':
    "export const read = () => 'real'; export const pool = { end: () => 'real' }; export class Row { save() { return 'real'; } }",
  'app.js': "import { read } from './db.js'; export const run = () => read();",
};
const commonFiles = {
  'package.json': '{"jest":{}}',
  'db.js': "exports.read = () => 'real';",
  'app.js': "const { read } = require('./db.js'); exports.run = () => read();",
};
const imports =
  "import assert from 'node:assert'; import { fakeAll, importAnew, withOriginal } from 'fakethrough'; import * as db from './db.js'; let app = await import('./app.js');";
const requires =
  "const assert = require('node:assert'), { fakeAll, importAnew, withOriginal } = require('fakethrough'), db = require('./db.js'); let app = require('./app.js');";
const moduleMockers = {
  Vitest: [modernFiles, `${imports} import { test, vi } from 'vitest';`, vitest, 'run'],
  Jest: [
    { ...modernFiles, 'package.json': JSON.stringify({ jest: {}, babel: { presets: ['@babel/preset-env'] } }) },
    requires,
    jest,
  ],
  esmock: [
    modernFiles,
    `${imports} import { test } from 'node:test'; import esmock from 'esmock';`,
    ...flag,
    'a.test.js',
  ],
  'mock.module': [
    modernFiles,
    `${imports.replace(/let app.*/, 'let app;')} import { mock, test } from 'node:test';`,
    '--experimental-test-module-mocks',
    ...flag,
    'a.test.js',
  ],
  proxyquire: [
    commonFiles,
    `${requires} const { test } = require('node:test'), proxyquire = require('proxyquire');`,
    ...flag,
    'a.test.js',
  ],
};

for (const [name, code] of Object.values(modules).flat()) {
  test(`the row for ${name} replaces the module: ${code}`, () => {
    const [files, head, ...args] = moduleMockers[name];
    const automatic = /est$/.test(name)
      ? 'assert.deepEqual([db.pool.end(), new db.Row().save()], [undefined, undefined]);'
      : '';
    const source = `${head}\n${code};\ntest('fake', () => { assert.equal(app.run(), 'fake'); ${automatic} });`;
    assert.match(run(project({ ...files, 'a.test.js': source }), nodes[24], ...args), /1 passed|pass 1/);
  });
}

/** Returns the source before and after each diff on a page. */
const readDiffs = (page) =>
  [...readFileSync(join(root, page), 'utf8').matchAll(/^```diff\n(.*?)^```/gms)].map(([, diff]) =>
    [/^\+.*\n/gm, /^-.*\n/gm].map((other) => diff.replace(other, '').replace(/^[-+ ]/gm, '')),
  );

test('the ports from proxyquire and esmock pass before and after', () => {
  const files = {
    'lib/git.cjs': "exports.branch = () => 'main'; exports.push = () => 'real';",
    'lib/mail.cjs': "throw new Error('the real one ran');",
    'lib/tasks/ship.cjs': `const git = require('../git.cjs'), mail = require('../mail.cjs');
      exports.ship = () => [git.branch(), git.push(), mail.send()].join(' ');`,
    'lib/git.mjs': "export const branch = () => 'main', push = () => 'real';",
    'lib/tasks/ship.mjs':
      "import { branch, push } from '../git.mjs'; export const ship = () => `${branch()} ${push()}`;",
  };
  const diffs = readDiffs('docs/migrating.md');
  assert.equal(diffs.length, 2);
  for (const [isAfter, source] of diffs.flatMap((pair) => [...pair.entries()])) {
    const [, file] = /^\/\/ (\S+)/.exec(source);
    const folder = project({ ...files, [file]: source });
    for (const node of [process.execPath, nodes[26]]) {
      assert.match(run(folder, node, ...(isAfter ? flag : []), mocha, file), /1 passing/);
    }
  }
});

test("the README's tests do before and after what it says", () => {
  const [onMocha, onVitest] = readDiffs('README.md');
  const files = {
    'db.js': "export const count = async () => 'real';",
    'report.js':
      "import os from 'node:os'; import { count } from './db.js'; export const report = async () => `${await count()} orders on ${os.hostname()} in ${process.env.REGION}`;",
    'clock.js': 'export const now = () => Date.now(); export const year = () => new Date(now()).getUTCFullYear();',
    'vitest.config.js': "import plugin from 'fakethrough/vite'; export default { plugins: [plugin()] };",
  };
  for (const [isAfter, source] of onMocha.entries()) {
    assert.match(
      run(project({ ...files, 'a.test.js': source }), nodes[24], ...(isAfter ? flag : []), mocha, 'a.test.js'),
      /1 passing/,
    );
  }
  for (const [isAfter, source] of onVitest.entries()) {
    const folder = project({
      ...files,
      'a.test.js': source,
      ...(!isAfter && { 'vitest.config.js': 'export default {};' }),
    });
    assert.match(
      execute(folder, [nodes[24], vitest, 'run'], { status: 1 - isAfter }).stdout,
      isAfter ? /1 passed/ : /1 failed/,
    );
  }
});
