// The guide's last two sections: one setup file, and test files that share a process in any order.

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import fc from 'fast-check';
import { nodes, project, root, run, vitests } from './kit.js';

const setup = /^\/\/ setup\.js\n(.*?)^```/ms.exec(readFileSync(join(root, 'docs/guide.md'), 'utf8'))[1];

const application = {
  'rates.js': `export const rate = () => 'real'; export const LIMIT = 'real'; export const cache = new Map([['key', 'real']]);
    export class Store { read() { return 'real'; } } export const helper = () => 'real';`,
  'app.js': `import { hostname } from 'node:os'; import { cache, helper, LIMIT, rate, Store } from './rates.js';
    const kept = helper;
    export const look = () => ({ rate: rate(), limit: LIMIT, cache: cache.get('key') ?? 'fake', store: new Store().read(), kept: kept(),
      host: hostname() === 'fake' ? 'fake' : 'real', variable: process.env.SHARED ?? 'real', global: globalThis.SHARED ?? 'real' });`,
};

/** What each file fakes, by what then differs. */
const fakes = {
  rate: "faker(rates, 'rate', 'old').answer('fake')",
  limit: "fakeProps(rates, { LIMIT: 'fake' })",
  cache: "fakeProps(rates.cache, {}, { clear: true }).label && rates.cache.set('other', 1)",
  store: "fakeAll(rates.Store.prototype, { read: 'fake' })",
  kept: "faker(rates, 'helper', 'fake', { copies: true })",
  host: "faker(os, 'hostname', 'fake')",
  variable: "fakeEnv({ SHARED: 'fake' })",
  global: "fakeProps(globalThis, { SHARED: 'fake' })",
};
const names = Object.keys(fakes);
const orders = fc.sample(fc.shuffledSubarray(names, { minLength: names.length }), { seed: 1, numRuns: 3 });

/** Each file ends with its fake in place, and sees nothing but its own. */
const testFile = (
  runner,
  name,
) => `import assert from 'node:assert/strict'; import os from 'node:os'; import { test } from '${runner}';
  import { fakeAll, fakeEnv, fakeProps, faker } from 'fakethrough'; import { look } from './app.js'; import * as rates from './rates.js';
  const faked = () => Object.entries(look()).flatMap(([key, value]) => (value === 'real' ? [] : [key + ' ' + value]));
  test('${name}', () => {
    assert.deepEqual([faked(), rates.cache.size], [[], 1]);
    ${fakes[name]};
    assert.deepEqual(faked(), ['${name} fake']);
    (look.ran ??= []).push('${name}');
    if (look.ran.length === ${names.length}) console.log('RAN ' + look.ran);
  });`;
const suite = (runner, order) => ({
  ...application,
  ...Object.fromEntries(order.map((name, at) => [`${at}.test.js`, testFile(runner, name)])),
});
/** It is printed only if all the files have passed on one copy of the application. */
const orderIn = (output) => /RAN ([\w,]+)/.exec(output)?.[1];

for (const [version, flag] of [
  [22, '--experimental-test-isolation=none'],
  [24, '--test-isolation=none'],
  [26, '--test-isolation=none'],
]) {
  test(`node:test ${version}: files share a process in any order`, () => {
    for (const order of orders) {
      const folder = project({ ...suite('node:test', order), 'setup.js': setup });
      assert.equal(orderIn(run(folder, nodes[version], '--import', './setup.js', '--test', flag)), `${order}`);
    }
  });
}

for (const version of ['20.16', 26]) {
  test(`node:test ${version}: the setup file also works with one process for each file`, () => {
    const twice = `${testFile('node:test', 'rate')} test('real again', () => assert.deepEqual(faked(), []));`;
    const folder = project({ ...application, 'setup.js': setup, 'a.test.js': twice });
    assert.match(run(folder, nodes[version], '--import', './setup.js', '--test'), /pass 2/);
  });
}

for (const [version, tools] of Object.entries(vitests)) {
  test(`Vitest ${version}: files share a worker in any order`, () => {
    const folder = tools.project({
      ...suite('vitest', names),
      'setup.js': setup
        .replace(/.*\n/, '')
        .replace('node:test', 'vitest')
        .replace(/\bafter\b/g, 'afterAll'),
      'vitest.config.js': `import fakethrough from 'fakethrough/vite';
        export default { plugins: [fakethrough()], test: { setupFiles: './setup.js', maxWorkers: 1, minWorkers: 1 } };`,
    });
    const seen = [1, 2].map((seed) => {
      const flags = ['--no-isolate', '--sequence.shuffle.files', `--sequence.seed=${seed}`];
      return orderIn(run(folder, nodes[24], tools.vitest, 'run', ...flags));
    });
    assert.notEqual(seen[0], seen[1]);
    for (const order of seen) assert.deepEqual(order.split(',').sort(), names.toSorted());
  });
}
