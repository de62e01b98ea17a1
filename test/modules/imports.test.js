// Imports of CommonJS from the project's ES modules, under the register hook.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { transformSync } from 'esbuild';
import { run } from '../support/helpers.js';
import { clock, hooked } from '../support/hook.js';
import { flag } from '../support/process.js';

const packages = {
  'node_modules/sql/index.js': "exports.query = () => 'real'; exports.limit = 1; exports.delete = () => 'real';",
  'node_modules/cache/index.js': "module.exports = () => 'real';",
  'node_modules/clock/index.js': transformSync(clock, { format: 'cjs', platform: 'node' }).code,
};

test('a named import follows a fake, of a function or a value, whenever it was imported', () => {
  const files = {
    ...packages,
    'barrel.js': "export { delete as remove } from 'sql';",
    'app.js': `import { query, limit } from 'sql'; import { now } from 'clock'; import { remove } from './barrel.js';
      export const look = () => [query(), limit, now(), remove()].join();`,
  };
  const source = new URL('fixtures/named-import-follows-fake.js', import.meta.url);
  assert.equal(hooked(files, source), 'done');
});

test('a package that is first loaded under a fake gives later importers the real function', () => {
  const files = { ...packages, 'app.js': "import { limit } from 'sql'; export { limit };" };
  const source = `
    const sql = process.getBuiltinModule('module').createRequire(import.meta.url)('sql');
    await scope(() => fakeProps(sql, { limit: 2 }) && import('./app.js'));
    assert.equal((await import('./app.js?late')).limit, 1);`;
  assert.equal(hooked(files, source), 'done');
});

test('the default import of a module that is one function follows, with copies or without', () => {
  const files = { ...packages, 'app.js': "import get from 'cache'; export const look = () => get();" };
  const source = new URL('fixtures/default-import-module-one.js', import.meta.url);
  assert.equal(hooked(files, source), 'done');
});

test('a namespace follows too, as do import(), JSON and the imports of a package', () => {
  const files = {
    ...packages,
    'conf.json': '{ "mode": "real" }',
    'node_modules/orm/index.mjs': "import { query } from 'sql'; export const find = () => query();",
    'app.js': "import * as sql from 'sql'; export const look = () => sql.query();",
  };
  const source = new URL('fixtures/namespace-follows-too-do.js', import.meta.url);
  assert.equal(hooked(files, source), 'done');
});

test('an import that differed from its export before the fake gets its old value back', () => {
  const files = { 'count.cjs': 'exports.count = 0; exports.add = () => exports.count++;' };
  const source = new URL('fixtures/import-module-left-behind.js', import.meta.url);
  assert.equal(hooked(files, source), 'done');
});

test("if Node's inspector is unavailable, a warning says that named imports stay real", () => {
  const files = {
    ...packages,
    'shut.cjs': "require('node:inspector').Session = class { connect() { throw new Error('shut'); } };",
  };
  const source = `
    import sql from 'sql';
    process.on('warning', ({ code }) => console.log(code));
    console.log(faker(sql, 'query', 'fake') && sql.query());`;
  assert.equal(run(source, { files, flags: ['-r', './shut.cjs', ...flag] }), 'fake\nIMPORTS_STAY_REAL');
});

test('copies works beside CommonJS that returns early, and beside a module that was imported and then required', () => {
  const files = {
    'cli.cjs': "const { hostname } = require('node:os'); if (require.main !== module) return; hostname();",
    'where.js': "import { hostname } from 'node:os'; const kept = hostname; export function where() { return kept(); }",
  };
  const source = `
    import os from 'node:os'; import { where } from './where.js'; import './cli.cjs';
    if (process.features.require_module) process.getBuiltinModule('module').createRequire(import.meta.url)('./where.js');
    faker(os, 'hostname', 'fake', { copies: true });
    assert.equal(where(), 'fake');`;
  assert.equal(hooked(files, source), 'done');
});

test('if the register hook and the library have different formats, the error names both versions', () => {
  const source = `
    globalThis.__fakethrough__ = { modules: [] };
    try { faker(Math, 'abs', 1); } catch (error) { console.log(error.message); }`;
  assert.match(run(source), /plugin is of fakethrough 0\.1\.0, but .* fakethrough [\d.]+ \(build/);
  const older = 'try { __fakethrough__.modules; } catch (error) { console.log(error.message); }';
  assert.match(run(older, { flags: flag }), /plugin is of fakethrough [\d.]+ \(build.*fakethrough 0\.1\.0/);
});

test('a program that fakes nothing runs in the same order, and gets the same errors and values', () => {
  const files = {
    ...packages,
    'one.cjs': "console.log('one'); exports.count = 0; exports.add = () => exports.count++;",
    'two.js': "console.log('two'); import { add } from './one.cjs'; add();",
    'three.cjs': "console.log('three'); exports.three = 3;",
    'typeless/package.json': '{}',
    'typeless/index.js': "// import x from 'y'\nexports.four = 4;",
    'wrong.js': "import { query as ask, missing } from 'sql';",
    'app.js': `import './two.js'; import { three } from './three.cjs'; import { count } from './one.cjs'; import { four } from './typeless/index.js';
      console.log(three, four, count, import.meta.resolve('./one.cjs').split('/').pop(), Object.keys(await import('./one.cjs')));`,
  };
  const source =
    "import './app.js'; await import('./wrong.js').catch(({ name, message }) => console.log(name, message));";
  const plain = run(source, { files });
  assert.match(plain, /^one\ntwo\nthree\n3 4 0 one\.cjs.*SyntaxError.*missing/s);
  // Before 24, Node itself words the error more shortly under any load hook.
  const cut = (text) => (process.versions.node < '24' ? text.replace(/(SyntaxError).*('missing').*/s, '$1 $2') : text);
  assert.equal(cut(run(source, { files, flags: flag })), cut(plain));
});

test('a label names the module', () => {
  const source = new URL('fixtures/label-names-module.js', import.meta.url);
  assert.equal(hooked({ ...packages, 'clock.js': clock, 'db/index.js': clock }, source), 'done');
});
