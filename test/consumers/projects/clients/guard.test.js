// The guard below real libraries, and beside real mock libraries. The kit comes from the main suite.

import assert from 'node:assert/strict';
import fs from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import axios from 'axios';
import { execa, execaSync } from 'execa';
import { fakeAll, scope } from 'fakethrough';
import fse from 'fs-extra';
import gracefulFs from 'graceful-fs';
import { memfs } from 'memfs';
import { rimraf, rimrafSync } from 'rimraf';
import {
  assertAllowed,
  assertBlocked,
  checkAgainstWorld,
  observeFiles,
  resetFiles,
  scratch,
  startGuard,
} from './guard/kit.js';
import { countContacts, ports } from './guard/other-process.js';

// The libraries above have captured their references by now.
startGuard();

for (const [name, attempt] of Object.entries({
  'graceful-fs writeFileSync': () => gracefulFs.writeFileSync('data/new', 'new'),
  'graceful-fs appendFile': () =>
    new Promise((resolve, reject) =>
      gracefulFs.appendFile('data/new', 'new', (error) => (error ? reject(error) : resolve())),
    ),
  'fs-extra outputJsonSync': () => fse.outputJsonSync('data/deep/new.json', {}),
  'fs-extra copy': () => fse.copy('data/tree', 'data/new'),
  'fs-extra move': () => fse.move('data/file', 'data/new'),
  'fs-extra emptyDir': () => fse.emptyDir('data/tree'),
  'fs-extra remove': () => fse.remove('data/tree'),
  rimraf: () => rimraf('data/file'),
  rimrafSync: () => rimrafSync('data/file'),
})) {
  test(name, () => resetFiles().then(() => checkAgainstWorld(attempt, observeFiles)));
}

const marks = join(scratch, 'marks');
const mark = ['-e', `require('fs').writeFileSync(${JSON.stringify(marks)}, String(Math.random()))`];
for (const run of [execa, execaSync]) {
  test(run === execa ? 'execa' : 'execaSync', () =>
    checkAgainstWorld(
      () => run(process.execPath, mark),
      () => fs.existsSync(marks) && fs.readFileSync(marks, 'utf8'),
    ),
  );
}

const url = `http://127.0.0.1:${ports.http}`;
const get = async (path) => (await axios.get(url + path, { proxy: false })).data;

test('axios', async () =>
  assert.match(await checkAgainstWorld(() => get('/'), countContacts), /from .*guard\.test\.js/));

test('memfs needs no rule', () =>
  scope(() => {
    const disk = memfs().fs;
    fakeAll(fs, { writeFileSync: disk.writeFileSync, readFileSync: disk.readFileSync }, { propagate: true });
    return assertAllowed(() => {
      fs.writeFileSync('/notes.txt', 'in memory');
      assert.equal(fs.readFileSync('/notes.txt', 'utf8'), 'in memory');
    });
  }));

async function checkBesideMock() {
  const before = await countContacts();
  await assertAllowed(async () =>
    assert.deepEqual([await get('/mocked'), await (await fetch(`${url}/mocked`)).text()], ['mocked', 'mocked']),
  );
  await assertBlocked(() => get('/other'));
  await assertBlocked(() => fetch(`${url}/other`));
  assert.equal(await countContacts(), before);
}

test('beside MSW, a handled request needs no rule, and one that passes through is blocked', async (t) => {
  const [{ http, HttpResponse }, { setupServer }] = await Promise.all([import('msw'), import('msw/node')]);
  const server = setupServer(http.get(`${url}/mocked`, () => HttpResponse.text('mocked')));
  server.listen({ onUnhandledRequest: 'bypass' });
  t.after(() => server.close());
  await checkBesideMock();
});

test('the same holds beside nock', async (t) => {
  const { default: nock } = await import('nock');
  nock(url, { allowUnmocked: true }).get('/mocked').twice().reply(200, 'mocked');
  t.after(() => nock.restore());
  await checkBesideMock();
});
