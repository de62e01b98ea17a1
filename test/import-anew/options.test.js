import assert from 'node:assert/strict';
import { test } from 'node:test';
import { importAnew, PASS, REMOVE, throws, withOriginal } from 'fakethrough';
import { refuses } from '../support/helpers.js';
import { createCheck } from './kit.js';

const check = createCheck({
  'lib/db.js': "export const query = () => 'real', close = () => 'closed'; export default { query, close };",
  'lib/db.cjs': "exports.query = () => 'real'; exports.close = () => 'closed';",
  'lib/report.js': "export { query as reported } from './db.js'; export class AppError extends Error {}",
  'lib/report.cjs': "exports.reported = require('./db.cjs').query; exports.AppError = class extends Error {};",
  'lib/app.js': "export * as db from './db.js'; export * from './report.js';",
  'lib/app.cjs': "module.exports = { db: require('./db.cjs'), ...require('./report.cjs') };",
  'node_modules/paths/index.js': "exports.home = require('node:os').homedir();",
  'node_modules/modern/package.json': '{ "type": "module", "exports": { "import": "./index.js" } }',
  'node_modules/modern/index.js': "import { homedir } from 'node:os'; export const home = homedir();",
});

check(
  'shallow reloads one module, and takes a key relative to that module or to the test',
  `const loads = { js: () => import('./lib/app.js'), cjs: () => require('./lib/app.cjs') };
  for (const [extension, load] of Object.entries(loads)) {
    for (const folder of ['./', './lib/']) {
      const app = await importAnew(load, { [folder + 'db.' + extension]: { query } }, { shallow: true });
      assert.deepEqual([app.db.query(), app.reported(), app.AppError], ['fake', 'real', (await load()).AppError]);
    }
  }
  assert.deepEqual(await takeWarnings(), [])`,
);

check(
  'shallow throws for a second root module',
  `const shallow = (load) => fails(() => importAnew(load, {}, { shallow: true }), 'INVALID_ARGUMENT', /once for each module/);
  await shallow(() => Promise.all([import('./lib/app.js'), import('./lib/db.js')]));
  await shallow(() => [require('./lib/app.cjs'), require('./lib/db.cjs')])`,
);

check(
  'a listed package runs again and sees the stand-ins, and the shared one does not',
  `const standIns = { 'node:os': withOriginal({ homedir: () => '/fake' }) };
  for (const shallow of [false, true]) {
    const app = await importAnew(() => import('./homes.js'), standIns, { packages: ['paths', 'modern'], shallow });
    assert.deepEqual([app.old, app.modern], ['/fake', '/fake']);
  }
  assert.equal(importAnew(() => require('paths'), standIns, { packages: ['paths'] }).home, '/fake');
  assert.notEqual(require('paths').home, '/fake');
  assert.notEqual((await import('modern')).home, '/fake');
  await fails(() => importAnew(() => import('./homes.js'), {}, { packages: ['pahts'] }), 'INVALID_ARGUMENT', /'pahts'/)`,
  { 'homes.js': "export { home as old } from 'paths'; export { home as modern } from 'modern';" },
);

check(
  'withOriginal keeps the other exports, also on the default export, and leaves the real module alone',
  `const standIn = withOriginal({ query });
  const { db } = await importAnew(() => import('./lib/app.js'), { './lib/db.js': standIn });
  const real = await import('./lib/db.js');
  assert.deepEqual([db.query, db.close, db.default.query, db.default.close], [query, real.close, query, real.close]);
  const required = importAnew(() => require('./lib/app.cjs'), { './lib/db.cjs': standIn }).db;
  assert.deepEqual({ ...required }, { query, close: require('./lib/db.cjs').close });
  const nested = { './lib/db.js': withOriginal({ default: standIn }) };
  const other = (await importAnew(() => import('./lib/app.js'), nested)).db;
  assert.deepEqual([other.query, other.default.query, other.default.close], [real.query, query, real.close]);
  assert.deepEqual([real.query(), real.default.query(), require('./lib/db.cjs').query()], ['real', 'real', 'real'])`,
);

check(
  'withOriginal takes a function, works on a builtin, and keeps private fields working',
  `const standIns = { './otp.js': withOriginal(query), './pool.cjs': withOriginal({ query }), os: withOriginal({ hostname: query }) };
  const { otp, flags, pool, os, hostname } = await importAnew(() => import('./ship.js'), standIns);
  assert.deepEqual([otp(), flags, pool.query(), pool.size()], ['fake', '--otp', 'fake', 3]);
  assert.deepEqual([os.hostname(), hostname(), os.EOL], ['fake', 'fake', require('node:os').EOL])`,
  {
    'otp.js': "export default () => 'real'; export const flags = '--otp';",
    'pool.cjs': 'class Pool { #size = 3; size() { return this.#size; } query() {} } module.exports = new Pool();',
    'ship.js': `export { default as otp, flags } from './otp.js'; export { default as pool } from './pool.cjs';
      export { default as os, hostname } from 'node:os';`,
  },
);

check(
  'withOriginal throws for a name that the real module lacks',
  `const standIn = withOriginal({ qeury: query });
  await fails(() => importAnew(() => import('./lib/app.js'), { './lib/db.js': standIn }), 'MISSING_KEY', /'qeury'/);
  await fails(() => importAnew(() => require('./lib/app.cjs'), { './lib/db.cjs': standIn }), 'MISSING_KEY', /'qeury'/)`,
);

check(
  'REMOVE gives the errors that Node gives for a module that is not installed',
  `const describe = async (probes, name) => Promise.all(probes.map(async (probe) => {
    const error = await (async () => probe(name))().then(() => assert.fail('loaded'), (thrown) => thrown);
    return [error.code, error.message.split('\\n')[0].replace(/paths|absent/, 'NAME')];
  }));
  const removed = await importAnew(() => import('./optional.js'), { paths: REMOVE });
  assert.deepEqual(await describe(removed.probes, 'paths'), await describe((await import('./optional.js')).probes, 'absent'))`,
  {
    'optional.cjs': `module.exports = [(name) => require(name), (name) => require.resolve(name),
      (name) => require(name + '/index.js'), (name) => import(name), () => require('paths') && require('absent')];`,
    'optional.js': `import more from './optional.cjs';
      export const probes = [...more, (name) => import(name), (name) => import(name + '/index.js')];`,
  },
);

check(
  'a string, number or boolean is the default export, or module.exports',
  `for (const value of ['text', '', 0, false]) {
    assert.equal((await importAnew(() => import('./lib/db-default.js'), { './lib/db.js': value })).default, value);
    assert.equal(importAnew(() => require('./lib/app.cjs'), { './lib/db.cjs': value }).db, value);
  }`,
  { 'lib/db-default.js': "export { default } from './db.js';" },
);

check(
  'an unused stand-in warns and suggests a fix, unless a source names it',
  `await importAnew(() => import('./lib/app.js'), { './db.js': { query } });
  await importAnew(() => import('./uses.js'), { 'node:os': {} });
  importAnew(() => require('./lib/app.cjs'), { './db.js': {} });
  const [key, inPackage, required] = await takeWarnings();
  assert.match(key, /Did you mean '.\\/lib\\/db.js'/);
  assert.match(inPackage, /option packages/);
  assert.match(required, /"\\.\\/db\\.js"/);
  await importAnew(() => import('./uses.js'), { './db.js': {} });
  assert.deepEqual(await takeWarnings(), [])`,
  { 'db.js': '', 'uses.js': "import 'paths'; export const later = () => import('./db.js');" },
  ['--no-warnings'],
);

check(
  'with shallow, a key that does not resolve only warns if the module computes a specifier',
  `const standIns = { '/nowhere/plugin': { query } };
  const required = importAnew(() => require('./plugins.cjs'), standIns, { shallow: true });
  const imported = await importAnew(() => import('./plugins.js'), standIns, { shallow: true });
  assert.deepEqual([required.load('plugin').query, (await imported.load('/nowhere/plugin')).query], [query, query]);
  assert.equal((await takeWarnings()).length, 2);
  await fails(() => importAnew(() => require('./plugins.cjs'), standIns), 'INVALID_ARGUMENT', /no such module/);
  await fails(() => importAnew(() => require('./lib/app.cjs'), standIns, { shallow: true }), 'INVALID_ARGUMENT', /no such module/)`,
  {
    'plugins.cjs': "exports.load = (name) => require('/nowhere/' + name);",
    'plugins.js': 'export const load = (path) => import(path);',
  },
  ['--no-warnings'],
);

test('bad options and stand-ins throw before any module runs', () => {
  const load = () => assert.fail('loaded');
  const badPackages = ['a', [1], ['./a'], ['fs'], ['a/b'], ['']].map((packages) => ({ packages }));
  for (const options of [null, 5, { shalow: true }, { shallow: 1 }, ...badPackages]) {
    refuses(() => importAnew(load, {}, options), 'INVALID_ARGUMENT', /importAnew\(\)/);
  }
  for (const a of [PASS, throws(new Error())]) refuses(() => importAnew(load, { a }), 'INVALID_ARGUMENT', /Use REMOVE/);
  for (const exports of [undefined, null, 5, REMOVE, withOriginal({})]) {
    refuses(() => withOriginal(exports), 'INVALID_ARGUMENT', /object of exports/);
  }
});
