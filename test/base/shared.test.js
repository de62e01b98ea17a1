import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import { test } from 'node:test';
import * as library from 'fakethrough';
import { read, run } from '../support/helpers.js';

test('import and require give the same library', () => {
  assert.deepEqual({ ...createRequire(import.meta.url)('fakethrough') }, { ...library });
});

test("the global is named for the package's version, and each function for its export", () => {
  const { name, version } = JSON.parse(read('package.json'));
  assert.deepEqual({ ...globalThis[Symbol.for(`${name}@${version}`)].library }, { ...library });
  for (const [key, value] of Object.entries(library)) if (typeof value === 'function') assert.equal(value.name, key);
});

test('no fake sees the calls that a second instance of the library makes while it loads', () => {
  const source = new URL('fixtures/no-fake-sees-second.js', import.meta.url);
  assert.equal(run(source), '0,0 true 1');
});

test('another build of the same version keeps its own exports and fakes', () => {
  const other = read('dist/index.mjs').replace(/\(build [^)]*\)/, '(build other)');
  const source = `
    import * as other from './other.mjs';
    const target = { get: () => 'real' };
    const handles = [faker(target, 'get', 1), other.faker(target, 'get', other.PASS)];
    console.log(other.faker === faker, target.get(), other.activeFakes().length);`;
  assert.equal(run(source, { files: { 'other.mjs': other } }), 'false 1 1');
});
