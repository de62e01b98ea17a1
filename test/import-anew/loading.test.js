// A module must load through `importAnew` as it does without it, whatever else the process is doing.

import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { project, runAndCollect } from '../support/helpers.js';
import { flag } from '../support/process.js';
import { createCheck, fixture } from './kit.js';

const files = {
  'db.js': "export const query = () => 'real';",
  'db.cjs': "exports.query = () => 'real';",
  'service.js': "export { query } from './db.js'; export const other = () => 1;",
  'app.js': "import { query } from './service.js'; export const ask = () => query();",
  'app.cjs': "exports.ask = () => require('./db.cjs').query();",
};
const check = createCheck(files);
const ask = "(await importAnew(() => import('./app.js'), { './db.js': { query } })).ask()";
const sourceMap = btoa(JSON.stringify({ version: 3, sources: ['src/test.ts'], mappings: 'AAAA' }));

check(
  'keys are relative to the file that runs, whatever a source map or stackTraceLimit says',
  `const { load } = await import('./compiled.js');
  Error.stackTraceLimit = 0;
  process.chdir('/');
  assert.equal((await load({ query })).ask(), 'fake')`,
  {
    'compiled.js': `import { importAnew } from 'fakethrough'; export const load = (db) => importAnew(() => import('./app.js'), { './db.js': db });
//# sourceMappingURL=data:application/json;base64,${sourceMap}`,
  },
  ['--enable-source-maps'],
);

check(
  "another isolate's fake does not keep a module shared",
  `const service = await import('./service.js');
  let finish;
  const other = isolate(async () => { faker(service, 'other', 2); await new Promise((resolve) => { finish = resolve; }); });
  assert.equal(await isolate(async () => ${ask}), 'fake');
  finish();
  await other`,
);

check(
  'fakes do not affect the loading, even at the first call, but the module itself sees them',
  `fakeProps(require('node:fs'), { readFileSync: () => 'faked' });
  faker(JSON, 'parse', {});
  faker(JSON, 'stringify', '');
  assert.equal(importAnew(() => require('./reads.cjs')), 'faked');
  assert.equal(${ask}, 'fake')`,
  { 'reads.cjs': "module.exports = require('node:fs').readFileSync('none');" },
);

check('a builtin that is faked during the first call is not called by a stand-in later', fixture('faked-builtin'), {
  'both.cjs': "module.exports = require('./db.cjs');",
  'db.cjs': "module.exports = function () { return 'called'; }; module.exports.query = () => 'real';",
});

check(
  'words in a file name, a method named import and a hashbang are not misread',
  `const [esm] = await importAnew(() => Promise.all([import('./await yield.js'), import('./db.js')]));
  assert.deepEqual([esm.ok, (await importAnew(() => import('./csv.cjs'))).result], [true, 'file'])`,
  {
    'await yield.js': 'export const ok = true;',
    'csv.cjs':
      "#!/usr/bin/env node\nclass Csv\n{\n  import(file)\n  {\n    return file;\n  }\n}\nexports.result = new Csv().import('file');",
  },
);

check(
  'only the load function loads a root, and a package never keeps a stand-in',
  `require('lazy');
  const standIns = { 'node:os': { platform: query } };
  assert.deepEqual(importAnew(() => require('./factory.cjs').create(), standIns), ['fake', process.platform, '/']);
  assert.equal(await importAnew(() => require('./factory.cjs')).started, 'loaded')`,
  {
    'node_modules/lazy/index.js': "let os; module.exports = () => (os ??= require('node:os')).platform();",
    'factory.cjs': `exports.create = () => [require('node:os').platform(), require('lazy')(), require('node:path').posix.sep];
      exports.started = Promise.resolve().then(() => require('node:util')).then(() => 'loaded');`,
  },
);

check(
  'a key does not match a file with another extension',
  `await fails(() => importAnew(() => import('./app.js'), { './db.json': { query } }), 'INVALID_ARGUMENT', /no such module/)`,
);

check(
  'a package matches by name from any folder',
  `assert.equal((await importAnew(() => import('./nested/app.js'), { kit: { query } })).query, query);
  assert.equal(importAnew(() => require('./nested/app.cjs'), { kit: { query } }).query, query)`,
  {
    'node_modules/kit/index.js': '',
    'nested/node_modules/kit/index.js': 'exports.query = 1;',
    'nested/app.js': "export { query } from 'kit';",
    'nested/app.cjs': "module.exports = require('kit');",
  },
);

check('require.cache, createRequire and a failed require behave as they do in Node', fixture('require-cache'), {
  'flaky.cjs': "if (++globalThis.attempts === 1) throw new Error('first'); module.exports = globalThis.attempts;",
  'cache.cjs': `exports.flaky = () => require('./flaky.cjs');
      exports.isSame = () => require('node:module').Module.createRequire(__filename)('./db.cjs') === require('./db.cjs');
      exports.isReloaded = () => {
        const first = require('./db.cjs');
        delete require.cache[require.resolve('./db.cjs')];
        return first !== require('./db.cjs');
      };`,
});

check(
  'a late import, also of a resolved URL, gets the same new instance',
  `const { db, late } = await importAnew(() => import('./late.js'));
  assert.deepEqual((await late()).map((module) => module === db), [true, true]);
  assert.notEqual(db, await import('./db.js'))`,
  {
    'late.js': `export * as db from './db.js';
      export const late = () => Promise.all([import('./db.js'), import(import.meta.resolve('./db.js'))]);`,
  },
);

check(
  'a stand-in keeps its identity, and a namespace as a stand-in follows a later fake',
  fixture('stand-in-identity'),
  { 'other.js': files['db.js'] },
);

check(
  'the error for a missing export mentions withOriginal, and the one for a private name says that only exports can be faked',
  `await assert.rejects(importAnew(() => import('./app.js'), { './db.js': {} }), /named 'query'.*withOriginal/);
  await fails(() => faker(require('./db.cjs'), 'hidden', 1), 'MISSING_KEY', /Only a module's exports can be faked/)`,
);

// Older versions have no `mock.module`.
if (!/^(20\.1[67]|22\.[0-2])\./.test(process.versions.node)) {
  check('a module that mock.module replaces stays replaced, in either order', fixture('mock-module'), {}, [
    '--experimental-test-module-mocks',
    '--no-warnings',
  ]);
}

test('CommonJS that contains import() is freed', () => {
  const source = `import { createRequire } from 'node:module'; import { importAnew } from 'fakethrough';
    const require = createRequire(import.meta.url);
    const refs = [new WeakRef(importAnew(() => require('./lazy.cjs')))];`;
  const lazy = { 'lazy.cjs': "exports.never = () => import('node:os');" };
  // Under coverage the instance is kept on purpose. See redirectImports.
  if (!process.env.NODE_V8_COVERAGE)
    assert.equal(runAndCollect(source, 'console.log(1)', { files: lazy, flags: flag }), '1');
});

test('--watch runs again when a module that was required anew changes', { timeout: 60_000 }, async () => {
  const main = "console.log(require('fakethrough').importAnew(() => require('./value.cjs')));";
  const cwd = project({ 'main.cjs': main, 'value.cjs': "module.exports = 'first';" });
  const child = spawn(process.execPath, [...flag, '--watch', 'main.cjs'], { cwd, env: { PATH: process.env.PATH } });
  let output = '';
  child.stdout.on('data', (chunk) => {
    output += chunk;
  });
  // The watcher may start after the first output, so keep changing the file.
  for (let attempt = 0; attempt < 100 && !output.includes('second'); attempt++) {
    if (output.includes('first')) writeFileSync(join(cwd, 'value.cjs'), "module.exports = 'second';");
    await new Promise((resolve) => setTimeout(resolve, 400));
  }
  child.kill();
  await once(child, 'exit');
  assert.match(output, /first.*second/s);
});
