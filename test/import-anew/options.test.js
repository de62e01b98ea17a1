import assert from 'node:assert/strict';
import { test } from 'node:test';
import { importAnew, PASS, REMOVE, throws, withOriginal } from 'fakethrough';
import { refuses } from '../support/helpers.js';
import { createCheck, fixture } from './kit.js';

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

check('shallow reloads one module, and takes a key relative to that module or to the test', fixture('shallow'));

check(
  'shallow throws for a second root module',
  `const shallow = (load) => fails(() => importAnew(load, {}, { shallow: true }), 'INVALID_ARGUMENT', /once for each module/);
  await shallow(() => Promise.all([import('./lib/app.js'), import('./lib/db.js')]));
  await shallow(() => [require('./lib/app.cjs'), require('./lib/db.cjs')])`,
);

check('a listed package runs again and sees the stand-ins, and the shared one does not', fixture('packages'), {
  'homes.js': "export { home as old } from 'paths'; export { home as modern } from 'modern';",
});

check(
  'withOriginal keeps the other exports, also on the default export, and leaves the real module alone',
  fixture('with-original'),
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

check('REMOVE gives the errors that Node gives for a module that is not installed', fixture('remove'), {
  'optional.cjs': `module.exports = [(name) => require(name), (name) => require.resolve(name),
      (name) => require(name + '/index.js'), (name) => import(name), () => require('paths') && require('absent')];`,
  'optional.js': `import more from './optional.cjs';
      export const probes = [...more, (name) => import(name), (name) => import(name + '/index.js')];`,
});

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
  fixture('unused-stand-in'),
  { 'db.js': '', 'uses.js': "import 'paths'; export const later = () => import('./db.js');" },
  ['--no-warnings'],
);

check(
  'with shallow, a key that does not resolve only warns if the module computes a specifier',
  fixture('computed-specifier'),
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
