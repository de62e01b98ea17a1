import assert from 'node:assert/strict';
import { test } from 'node:test';
import { importAnew } from 'fakethrough';
import { refuses, runAndCollect } from '../support/helpers.js';
import { flag } from '../support/process.js';
import { createCheck, fixture } from './kit.js';

const REAL = "throw new Error('the real one ran');";
const files = {
  'db.js': `${REAL} export const query = 1; export default 1;`,
  'db.cjs': REAL,
  'count.js':
    'export const id = {}; export const now = () => 1; export const pool = { end: () => 1 }; export class Repo { find() { return 1; } }',
  'count.cjs': 'exports.id = {}; exports.now = () => 1; exports.pool = { end: () => 1 };',
  'inner.js': "export { query } from './db.js'; export * as count from './count.js';",
  'app.js': `import db, { query } from './db.js'; export * as inner from './inner.js';
    export const ask = () => query(); export const whole = db; export const later = () => import('./db.js?again');`,
  'app.cjs': `const { query } = require('./db.cjs'); exports.ask = () => query(); exports.count = require('./count.cjs');
    exports.later = () => require('./db.cjs'); exports.imported = () => import('./db.js'); exports.parent = module.parent;
    exports.methods = { import(name) { return name; } };`,
  'node_modules/kit/index.js': 'exports.id = {};',
  'node_modules/modern/index.mjs': "export * from './inner.mjs';",
  'node_modules/modern/inner.mjs': 'export const modern = 1;',
};
const check = createCheck(files);

check('a stand-in replaces a module for every reloaded project module, and for a later import', fixture('stand-in'));

check('require is synchronous, and leaves the cache alone', fixture('synchronous-require'));

check(
  'ES modules and CommonJS can be mixed, and each module runs once',
  `const app = await importAnew(() => import('./mixed.js'), { './db.cjs': { query } });
  assert.deepEqual([app.ask(), app.made.query, app.data], ['fake', query, { a: 1 }]);
  assert.ok(app.count.id === app.id && app.id !== require('./count.cjs').id && app.data === app.required)`,
  {
    'data.json': '{"a":1}',
    'mixed.js': `import { createRequire } from 'node:module'; export * from './app.cjs'; export { id } from './count.cjs';
      export { default as data } from './data.json' with { type: 'json' };
      const require = createRequire(import.meta.url); export const made = require('./db.cjs'), required = require('./data.json');`,
  },
);

check(
  'a module that is not installed, a builtin and a function have stand-ins',
  `const standIns = { vscode: { window: 1 }, './made.js': { built: 2 }, os: { hostname: 3 }, './db': query };
  assert.deepEqual({ ...(await importAnew(() => import('./uses.js'), standIns)) }, { window: 1, built: 2, hostname: 3, db: query });
  assert.deepEqual(importAnew(() => require('./uses.cjs'), standIns), [{ window: 1 }, { built: 2 }, { hostname: 3 }, query])`,
  {
    'uses.js': `export { window } from 'vscode'; export { built } from './made.js'; export { hostname } from 'node:os';
      export { default as db } from './db.js';`,
    'uses.cjs': "module.exports = [require('vscode'), require('./made'), require('node:os'), require('./db.js')];",
  },
);

check(
  'compiled code gets the default of a stand-in, also through the import() of tsc',
  `const load = (db) => importAnew(() => Promise.resolve().then(() => require('./compiled.cjs')), { './db.cjs': db });
  assert.deepEqual([await load({ default: query }), await load({ query })], [query, { query }])`,
  { 'compiled.cjs': "const db = require('./db.cjs'); module.exports = db.__esModule ? db.default : db;" },
);

check('concurrent calls of importAnew get separate instances', fixture('concurrent-calls'));

check(
  'the top level sees the variables and the fakes that are in place, and packages stay shared',
  fixture('top-level'),
  {
    'top.js':
      "import { hostname } from 'node:os'; export { id } from 'kit'; import 'modern/index.mjs'; export const seen = [process.env.NAME, hostname()];",
  },
);

check(
  'a project module with a fake in place stays shared, but one that only re-exports that fake does not',
  fixture('faked-module'),
  {
    'both.js': `import * as esm from './count.js'; import cjs from './count.cjs'; export { esm, cjs };
    export const { pool } = esm, { env } = process;`,
  },
);

check(
  'faker works on a reloaded module and on a stand-in, and stacks name the real files',
  fixture('faker-on-reload'),
  { 'stack.js': 'export const { stack } = new Error();' },
);

check('a module that cannot be reloaded throws, and the next call works', fixture('cannot-reload'));

check(
  'a helper that imports after an await gets the real module, which is an error unless something else was reloaded',
  `const later = async () => (await null) ?? import('./count.js');
  await fails(() => importAnew(() => later()), 'INVALID_ARGUMENT', /no module/);
  const [copy, late] = await importAnew(() => Promise.all([import('./count.js'), later()]));
  assert.deepEqual([copy.id === late.id, late === (await import('./count.js'))], [false, true])`,
);

check(
  'while a module is required anew, its import() sees the stand-ins, but that of a package does not',
  `const app = importAnew(() => require('./eager.cjs'), { './db.js': { query } });
  assert.deepEqual([(await app.own).ask(), (await app.lazy).modern], ['fake', 1])`,
  {
    'eager.cjs': "exports.own = import('./app.js'); exports.lazy = require('lazy');",
    'node_modules/lazy/index.js': "module.exports = import('modern/index.mjs');",
  },
);

test('reloaded CommonJS is garbage collected', () => {
  const source = `import { createRequire } from 'node:module'; import { importAnew } from 'fakethrough';
    const require = createRequire(import.meta.url);
    const refs = [new WeakRef(importAnew(() => require('./count.cjs')).id)];`;
  assert.equal(runAndCollect(source, 'console.log(refs[0].deref())', { files, flags: flag }), 'undefined');
});

test('bad input throws before anything is loaded', () => {
  const load = () => assert.fail('loaded');
  refuses(() => importAnew('./app.js'), 'INVALID_ARGUMENT', /a function/);
  refuses(() => importAnew(Promise.resolve()), 'INVALID_ARGUMENT', /a function/);
  for (const standIns of [null, [], new Map(), { a: null }, { a: Promise.resolve() }]) {
    refuses(() => importAnew(load, standIns), 'INVALID_ARGUMENT', /stand-in/);
  }
  const late = [
    async () => [await import('node:os'), await import('node:fs')],
    async () => (await null) ?? import('node:os'),
    () => Promise.resolve().then(() => import('node:os')),
    () => import('node:os').then(() => import('node:fs')),
  ];
  for (const waits of late) refuses(() => importAnew(waits), 'INVALID_ARGUMENT', /waits before/);
  refuses(() => importAnew(load), 'NEEDS_REGISTER', /--import fakethrough\/register/);
});
