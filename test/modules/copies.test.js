// References that were copied before the fake, and modules that are one function.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { node, project, run } from '../support/helpers.js';
import { flag } from '../support/process.js';

const done = (files, source, given = flag) => {
  const prelude = "const require = process.getBuiltinModule('module').createRequire(import.meta.url);";
  const program = source instanceof URL ? source : `${prelude}\n${source}\nconsole.log('done');`;
  assert.equal(run(program, { files, flags: given }), 'done');
};
const rates = { 'rates.cjs': "exports.rate = () => 'real';" };

test('with copies, every kind of top-level variable gets the dummy, and gets its function back', () => {
  const files = {
    ...rates,
    'price.cjs': `'use strict'; const { rate } = require('./rates.cjs'), other = 1; let again = rate
      function helper() { return 'real' }
      module.exports = { helper, look: () => [rate(), again(), helper()], held: () => rate };`,
    'price.js': `import rates from './rates.cjs'; const { rate: inner } = rates; export const outer = inner;
      export const look = () => [inner(), outer()];`,
    'node_modules/other/index.js': "const { rate } = require('../../rates.cjs'); module.exports = () => rate();",
    'helper.cjs': "require('fakethrough'); const { rate } = require('./rates.cjs'); module.exports = () => rate();",
  };
  done(files, new URL('fixtures/copies-every-kind-top.js', import.meta.url));
});

test('copies finds a variable that holds a restored dummy, and one that holds the active dummy calls each fake once', () => {
  const files = { ...rates, 'price.cjs': "const { rate } = require('./rates.cjs'); exports.price = () => rate();" };
  done(files, new URL('fixtures/variable-holds-ended-dummy.js', import.meta.url));
});

test('copies finds promisify(exec) and promisify(execFile), also of a restored dummy', () => {
  const files = {
    'git.js': `import { exec, execFile } from 'node:child_process'; import { promisify } from 'node:util';
      const run = promisify(exec), runFile = promisify(execFile);
      export const held = () => run, look = async () => [await run('echo real'), await runFile(process.execPath, ['-p', '"real"'])].map(({ stdout }) => stdout.trim()).join();`,
  };
  done(files, new URL('fixtures/promisify-exec-promisify-execfile.js', import.meta.url));
});

test('without the register hook, copies throws and changes nothing', () => {
  done(
    {},
    `
    const { random } = Math;
    assert.throws(() => faker(Math, 'random', 1, { copies: true }), { code: 'NEEDS_REGISTER', message: /--import/ });
    assert.equal(Math.random, random);`,
    [],
  );
});

test('a private const that its module assigns to still throws there, and copies throws for it', () => {
  const files = {
    ...rates,
    'odd.cjs':
      "const { rate } = require('./rates.cjs'); const n = 1; exports.spoil = [() => { rate = 1; }, () => n++];",
  };
  done(
    files,
    `
    for (const spoil of require('./odd.cjs').spoil) assert.throws(spoil, TypeError);
    assert.throws(() => faker(require('./rates.cjs'), 'rate', 1, { copies: true }), { code: 'NO_EFFECT', message: /let/ });`,
  );
});

test('a module that is one function is faked for later requires, and with copies for earlier ones', () => {
  const files = {
    'whole.cjs': "const whole = () => 'real'; module.exports = whole; whole.default = whole;",
    'user.cjs': "const whole = require('./whole.cjs'); exports.use = () => whole();",
  };
  const start = `
    const [whole, { use }] = [require('./whole.cjs'), require('./user.cjs')];
    const look = () => [require('./whole.cjs')(), require('./whole.cjs').default(), use()].join();
    assert.equal(scope(() => faker(whole, 'fake').label + look()), 'faker(whole)fake,fake,real');`;
  done(
    files,
    `${start} assert.equal(scope(() => faker(whole, 'fake', { copies: true }) && look()), 'fake,fake,fake');`,
  );
  done(
    files,
    `${start}
    assert.equal(require('./whole.cjs'), whole);
    delete require.cache[require.resolve('./whole.cjs')];
    assert.throws(() => faker(whole, 'fake'), { code: 'NO_HOLDER' });`,
    [],
  );
});

test('a test that gets the library through a helper keeps its own reference real', () => {
  const files = {
    ...rates,
    'helper.js':
      "export * from 'fakethrough'; import { faker } from 'fakethrough'; export const fakeRate = (rates) => faker(rates, 'rate', 1, { copies: true });",
    'script.js': `import { faker } from './helper.js'; import rates from './rates.cjs'; const real = rates.rate;
      export const look = () => faker(rates, 'rate', 1, { copies: true }) && real();`,
    'suite.js': `import { fakeRate } from './helper.js'; import rates from './rates.cjs'; const real = rates.rate;
      test('rate', () => fakeRate(rates) && real());`,
  };
  done(
    files,
    `
    assert.equal(scope((await import('./script.js')).look), 'real');
    const body = await new Promise((resolve) => { globalThis.test = (_, body) => resolve(body); import('./suite.js'); });
    await import('./suite.js');
    assert.equal(scope(body), 'real');`,
  );
});

test("an object that only holds another module's function is not a barrel, however many modules there are", () => {
  const files = {
    ...rates,
    'hooks.cjs': "const { rate } = require('./rates.cjs'); module.exports = { onError: rate };",
    'api.cjs': "exports.api = { rate: require('./rates.cjs').rate };",
    'index.cjs': "require('./rates.cjs'); module.exports = require('./api.cjs').api;",
  };
  done(
    files,
    `
    for (let round = 0; round < 30; round++) require.cache['filler' + round] = { exports: {} };
    const behind = (target, key) => scope(() => faker(target, key, 'fake') && require('./rates.cjs').rate());
    const seen = [behind(require('./hooks.cjs'), 'onError'), behind(require('./api.cjs').api, 'rate')];
    assert.deepEqual([...seen, behind(require('./index.cjs'), 'rate')], ['real', 'real', 'fake']);`,
    [],
  );
});

test('a fake on a barrel that copies its exports is also installed on the source modules', () => {
  const files = {
    ...rates,
    'inner.cjs': "exports.price = require('./rates.cjs').rate;",
    'barrel.cjs': "exports.price = require('./inner.cjs').price;",
    'sibling.cjs': "exports.price = require('./rates.cjs').rate;",
  };
  done(files, new URL('fixtures/fake-barrel-copies-lands.js', import.meta.url), []);
});

test('a named import of node:sqlite follows', { skip: !process.getBuiltinModule('node:sqlite') }, () => {
  const files = {
    'db.js': "import { DatabaseSync } from 'node:sqlite'; export const open = () => new DatabaseSync(':memory:');",
  };
  const source = `
    import sqlite from 'node:sqlite';
    import { open } from './db.js';
    try { console.log(scope(() => faker(sqlite, 'DatabaseSync', { fake: true }) && open().fake), open().isOpen); }
    catch (error) { console.log(error.code); }`;
  assert.equal(run(source, { files, flags: flag }), 'true true');
});

test('require() instruments an ES module whose package has no type, and one in TypeScript', {
  skip: !process.features.require_module,
}, () => {
  const clock = "export const now = () => 'real';\nexport const stamp = () => 'at ' + now();";
  const names = process.features.typescript ? ['clock.js', 'typed.ts', 'typed.mts'] : ['clock.js'];
  const typed = clock.replace('()', '(): string');
  const main = `for (const name of ${JSON.stringify(names)}) {
    const clock = require('./' + name);
    require('fakethrough').faker(clock, 'now', 'fake');
    console.log(clock.stamp());
  }`;
  const folder = project({
    'package.json': '{}',
    'clock.js': clock,
    'typed.ts': typed,
    'typed.mts': typed,
    'main.js': main,
  });
  assert.equal(node(folder, [...flag, 'main.js']), names.map(() => 'at fake').join('\n'));
});

test('CommonJS that nobody fakes behaves as without the hook', () => {
  const files = {
    'odd.cjs': `const first = function fetch() {}; exports.named = class Map {}
      var let_ = 1, yield = () => 2; const { length } = arguments; if (length) var nested = yield
      module.exports = [typeof require.cache, typeof require.extensions, this === exports, nested(), new Error().stack.split('\\n')[1].split(/[\\\\/]/).pop()]
      return // early`,
    'cut.cjs': 'const a = require("os"); if (a)',
  };
  const source =
    "import odd from './odd.cjs'; console.log(odd, await import('./cut.cjs').catch((error) => error.name));";
  assert.equal(run(source, { files, flags: flag }), run(source, { files }));
});

test("with copies, a restored dummy calls each new fake once, also if it is that fake's original", () => {
  done({}, new URL('fixtures/copies-ended-dummy-meets.js', import.meta.url));
});
