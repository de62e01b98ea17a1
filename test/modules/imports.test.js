// Imports of CommonJS from the project's ES modules, under the flag.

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
  const source = `
    import sql, { query } from 'sql'; import clock from 'clock'; import * as barrel from './barrel.js'; import * as early from './app.js';
    const late = await scope(async () => {
      faker(query, 'fake'), faker(sql, 'limit', 2), faker(clock, 'now', 'fake'), faker(barrel, 'remove', 'fake');
      const late = await import('./app.js?late');
      assert.deepEqual([early.look(), late.look(), query()], ['fake,2,fake,fake', 'fake,2,fake,fake', 'fake']);
      return late;
    });
    assert.deepEqual([early.look(), late.look(), query], ['real,1,real,real', 'real,1,real,real', sql.query]);`;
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

test('the default import of a module that is one function follows with copies, and is refused without', () => {
  const files = { ...packages, 'app.js': "import get from 'cache'; export const look = () => get();" };
  const source = `
    import get from 'cache'; import { look } from './app.js';
    assert.throws(() => faker(get, 'fake'), { code: 'NO_EFFECT', message: /imports it from 'cache'.*option copies/ });
    assert.deepEqual([scope(() => faker(get, 'fake', { copies: true }) && look()), look()], ['fake', 'real']);`;
  assert.equal(hooked(files, source), 'done');
});

test('an import that cannot follow is refused with its true cause, and the advice works', () => {
  const files = {
    ...packages,
    'conf.json': '{ "mode": "real" }',
    'app.js': "import * as sql from 'sql'; export const look = () => sql.query();",
    'advised.js': "import sql from 'sql'; export const look = () => sql.query();",
  };
  const source = `
    import sql from 'sql'; import { look } from './advised.js';
    assert.equal(scope(() => faker(sql, 'query', 'fake') && look()), 'fake');
    await import('./app.js');
    assert.throws(() => faker(sql, 'query', 1), { code: 'NO_EFFECT', message: /app\\.js imports it from 'sql' through \\*.*default import/ });
    faker(sql, 'delete', 1).restore();
    const conf = await import('./conf.json', { with: { type: 'json' } });
    assert.throws(() => fakeProps(conf, { default: {} }), { code: 'NO_EFFECT', message: /JSON.*its members/ });
    assert.equal(fakeProps(conf.default, { mode: 'fake' }) && conf.default.mode, 'fake');`;
  assert.equal(hooked(files, source), 'done');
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
  const source = `
    import fs from 'node:fs'; import * as os from 'node:os'; import sql from 'sql'; import { fakeAll } from 'fakethrough';
    import * as clock from './clock.js'; import * as db from './db/index.js';
    const handles = [faker(fs.promises, 'rm', 1), faker(os, 'arch', 1), faker(sql, 'query', 1), faker(clock, 'now', 1), fakeAll(db)];
    assert.equal(handles.map(({ label }) => label).join(' '),
      "faker(fs.promises, 'rm') faker(os, 'arch') faker(sql, 'query') faker(clock, 'now') fakeAll(db)");`;
  assert.equal(hooked({ ...packages, 'clock.js': clock, 'db/index.js': clock }, source), 'done');
});
