import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { test } from 'node:test';
import * as library from 'fakethrough';
import { read, root } from './support/helpers.js';

const listed = [...read('src/index.ts').matchAll(/export (type )?\{(.*?)\} from '\.\/(.*?)\.js'/gs)].flatMap(
  ([, allTypes, names, file]) =>
    names
      .match(/\w[\w ]*/g)
      .map((name) => ({ name: name.replace('type ', '').trim(), isType: allTypes || /type /.test(name), file })),
);

test('the exports are these, and no others', () => {
  const values = `FakerError PASS REMOVE REST activeFakes callsBack clearAll configure fakeAll fakeEnv fakeFn fakeInstance fakeObject fakeProps faker importAnew isolate mapping match
    partial rejects resolves restoreAll restoreEach scope sequence throws withFakes withOriginal`;
  assert.deepEqual(Object.keys(library), values.split(/\s+/));
  const types = listed.filter(({ isType }) => isType).map(({ name }) => name);
  assert.deepEqual(types.sort(), [
    'Call',
    'FakeFn',
    'FakeHandle',
    'FakeInstance',
    'FakeObject',
    'FakerErrorCode',
    'FakerOptions',
    'Handle',
    'PropsOptions',
  ]);
  assert.equal(new library.FakerError('LOCKED', '').constructor.name, 'FakerError');
});

test('the other entries export these, and no others', async () => {
  const require = createRequire(import.meta.url);
  assert.deepEqual(Object.keys(await import('fakethrough/guard')), ['allow', 'guard']);
  assert.deepEqual(Object.keys(require('fakethrough/jest')), ['createTransformer', 'withFakethrough']);
  assert.deepEqual(Object.keys(await import('fakethrough/vite')), ['default']);
  assert.equal(require('fakethrough/vite').name, 'fakethrough');
});

test('the package has no runtime dependencies', () => {
  const fields = Object.keys(JSON.parse(read('package.json'))).filter((field) => /dependencies/i.test(field));
  assert.deepEqual(fields, ['devDependencies']);
});

test('every export has a doc comment with an example, and is in the reference', () => {
  for (const { name, file } of listed) {
    const comment = new RegExp(`@example((?!\\*/).)*\\*/\\nexport (declare )?\\w+ ${name}\\b`, 's');
    assert.match(read(`dist/types/${file}.d.ts`), comment);
    assert.match(read('docs/reference.md'), new RegExp(`\`${name}\\b`));
  }
});

test('the manual explains every error code', () => {
  const codes = (text, pattern) => [...text.matchAll(pattern)].map(([, code]) => code);
  assert.deepEqual(
    codes(read('docs/troubleshooting.md'), /^\| `([A-Z_]{6,})` \|/gm),
    codes(read('src/base/errors.ts'), /\| '(\w+)'/g),
  );
});

test('the built files are ASCII, which V8 reads faster', () => {
  const built = readdirSync(join(root, 'dist')).filter((name) => /js$/.test(name));
  assert.deepEqual(
    built.filter((name) => /[^\s -~]/.test(read(`dist/${name}`))),
    [],
  );
});
