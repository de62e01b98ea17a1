import assert from 'node:assert/strict';
import fs, * as fsNamespace from 'node:fs';
import { createRequire } from 'node:module';
import os, * as osNamespace from 'node:os';
import { version } from 'node:process';
import { test } from 'node:test';
import * as library from 'fakethrough';
import { descriptors, forbidLeaks, refuses, run } from '../../support/helpers.js';

forbidLeaks();

const { faker, fakeProps, scope, sequence } = library;
const require = createRequire(import.meta.url);

test('every way to import a builtin sees the fake, and any of them may be the target', () => {
  const real = fs.existsSync;
  const before = descriptors(fs);
  const views = [fs, fsNamespace, require('node:fs')];
  for (const target of views) {
    scope(() => {
      faker(target, 'existsSync', 'fake');
      for (const view of views) assert.equal(view.existsSync('absent'), 'fake');
    });
    for (const view of views) assert.equal(view.existsSync, real);
  }
  assert.deepEqual(descriptors(fs), before);
});

test('a builtin that is first imported under a fake gets the real function back', () => {
  const source = new URL('fixtures/builtin-first-imported-under.js', import.meta.url);
  const files = { 'late.js': "import { gzipSync } from 'node:zlib'; export const check = () => gzipSync('');" };
  assert.equal(run(source, { files }), 'fake Buffer');
});

test('a named import of a value follows the newest fake', () => {
  const real = version;
  const older = faker(process, 'version', 'v1');
  const newer = faker(process, 'version', () => `${process.version}.2`);
  assert.equal(version, 'v1.2');
  newer.restore();
  assert.equal(version, 'v1');
  older.restore();
  assert.equal(version, real);
  scope(() => {
    fakeProps(osNamespace, { EOL: '\r' });
    assert.deepEqual([os.EOL, osNamespace.EOL], ['\r', '\r']);
  });
});

test('a namespace can be the target even if its copy of the export is a dummy, or is out of date', () => {
  scope(() => {
    faker(osNamespace, 'EOL', 'older');
    faker(osNamespace, 'EOL', () => `${os.EOL}, newer`);
    assert.equal(osNamespace.EOL, 'older, newer');
  });
  const { release } = os;
  os.release = () => 'patched';
  const seen = scope(() => faker(osNamespace, 'release', () => `${os.release()}, fake`) && os.release());
  os.release = release;
  require('node:module').syncBuiltinESMExports();
  assert.equal(seen, 'patched, fake');
});

test('a builtin cannot be replaced as a whole', () => {
  refuses(() => faker(osNamespace, 'default', {}), 'LOCKED', /its properties/);
});

test('updating named imports does not advance a sequence or record a read', () =>
  scope(() => {
    const { calls } = faker(os, 'EOL', sequence('a', 'b'));
    faker(fs, 'existsSync', true).restore();
    assert.deepEqual([osNamespace.EOL, calls.length, os.EOL, os.EOL], ['a', 0, 'a', 'b']);
  }));

test('only a fake on a builtin updates the named imports', () =>
  scope(() => {
    const { arch } = os;
    os.arch = () => 'assigned';
    faker({ run() {} }, 'run', 1).restore();
    const seen = osNamespace.arch;
    os.arch = arch;
    assert.equal(seen, arch);
  }));

test("a method of Node's own Storage is faked for one instance", {
  skip: !process.allowedNodeEnvironmentFlags.has('--localstorage-file'),
}, () => {
  const source = new URL('fixtures/method-node-own-storage.js', import.meta.url);
  const flags = ['--experimental-webstorage', '--localstorage-file', 'storage'];
  assert.equal(run(source, { flags }), 'dark ada null\n0');
});

test('a faked Symbol.dispose works with using', { skip: process.version < 'v24' }, () => {
  const source = `
    const lock = { [Symbol.dispose]() {}, async [Symbol.asyncDispose]() {} };
    const handles = [Symbol.dispose, Symbol.asyncDispose].map((key) => faker(lock, key, PASS));
    { using one = lock; await using other = lock; }
    console.log(handles.map(({ calls }) => calls.length).join());`;
  assert.equal(run(source), '1,1');
});
