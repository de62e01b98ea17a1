import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  truncateSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { promisify } from 'node:util';
import { node, project } from '../support/helpers.js';
import { flag } from '../support/process.js';

const main = `import { faker } from 'fakethrough'; const clock = await import('./clock.js');
  const [name] = Object.keys(clock); const real = clock[name](); faker(clock, name, 'fake'); console.log(name, real, clock[name]());`;

function setUp(files) {
  const folder = project({ 'clock.js': 'export const now = () => 1;', 'main.js': main, ...files });
  const cache = join(folder, 'node_modules/.cache/fakethrough');
  const entries = () => readdirSync(cache).map((name) => join(cache, name));
  const entry = () => entries().find((file) => readFileSync(file, 'utf8').includes('export const'));
  // Coverage gives a source another entry, so it stays off here even when the suite runs under it.
  const run = (env) => node(folder, [...flag, 'main.js'], { NODE_V8_COVERAGE: '', ...env });
  return { folder, cache, entries, entry, run };
}

test('a second run uses what the first has kept', () => {
  const { entry, run } = setUp();
  assert.equal(run(), 'now 1 fake');
  writeFileSync(entry(), readFileSync(entry(), 'utf8').replaceAll('export{};', "export{};console.log('kept');"));
  assert.equal(run(), 'kept\nnow 1 fake');
});

test('the cache is never stale: not for a source of the same size and time, another build or another setting', () => {
  const { folder, entries, entry, run } = setUp();
  const file = join(folder, 'clock.js');
  const { atime, mtime } = statSync(file);
  run();
  writeFileSync(file, 'export const won = () => 2;');
  utimesSync(file, atime, mtime);
  assert.equal(run(), 'won 2 fake');
  writeFileSync(
    entry(),
    readFileSync(entry(), 'utf8')
      .replace(/build \w/, 'build _')
      .replaceAll('export{};', 'throw 1;'),
  );
  assert.equal(run(), 'won 2 fake');
  const count = entries().length;
  assert.equal(run({ NODE_V8_COVERAGE: join(folder, 'coverage') }), 'won 2 fake');
  assert.equal(entries().length, count * 2);
});

test('a damaged entry is made again', () => {
  const { entry, run } = setUp();
  run();
  const file = entry();
  const whole = readFileSync(file, 'utf8');
  const edits = whole.indexOf('[{');
  for (const damaged of [
    '',
    whole.slice(0, edits),
    whole.slice(0, -2),
    `${whole}\0\0`,
    whole.replace('let  ', 'lot  '),
    whole.replace(/case 0(?!.*case 0)/, 'case 1'),
  ]) {
    writeFileSync(file, damaged);
    assert.deepEqual([run(), readFileSync(file, 'utf8')], ['now 1 fake', whole]);
  }
});

test('parallel processes share the cache, and leave nothing half written', async () => {
  const parts = Array.from({ length: 30 }, (_, at) => [`part${at}.js`, `export const part = '${'x'.repeat(50_000)}';`]);
  const imports = parts.map(([name]) => `import './${name}';`).join('');
  const { folder, entries } = setUp({ ...Object.fromEntries(parts), 'main.js': imports + main });
  const runs = Array.from({ length: 6 }, () =>
    promisify(execFile)(process.execPath, [...flag, 'main.js'], { cwd: folder }),
  );
  for (const { stdout } of await Promise.all(runs)) assert.equal(stdout, 'now 1 fake\n');
  assert.equal(entries().length, 32);
});

test('the cache is emptied once it is too large', () => {
  const { cache, entries, run } = setUp({ 'clock.js': `export const now = () => 1; // ${'x'.repeat(2 ** 23)}` });
  const old = join(cache, 'old');
  mkdirSync(cache, { recursive: true });
  writeFileSync(old, '');
  truncateSync(old, 2 ** 28 + 1);
  assert.equal(run(), 'now 1 fake');
  assert.ok(!entries().includes(old) && entries().length > 0);
});

test("fakes of fs do not see the cache's calls", () => {
  const watching = `import fs from 'node:fs'; import { fakeAll, faker, PASS } from 'fakethrough';
    const { fakes } = fakeAll(fs, {}, { otherwise: PASS }); await import('./clock.js');
    console.log(Object.values(fakes).flatMap(({ args }) => args).filter(([path]) => String(path).includes('.cache')).length);`;
  const { entry, run } = setUp({ 'main.js': watching });
  assert.deepEqual([run(), !!entry(), run()], ['0', true, '0']);
});

test('a cache that cannot be written is harmless, and an environment variable turns the cache off', () => {
  assert.equal(setUp({ 'node_modules/.cache': 'a file' }).run(), 'now 1 fake');
  const { cache, run } = setUp();
  assert.deepEqual([run({ FAKETHROUGH_CACHE: '0' }), existsSync(cache)], ['now 1 fake', false]);
});

test('a stub of a builtin, by any library, cannot spoil an entry', () => {
  const stubbing = `const { join } = Array.prototype; Array.prototype.join = () => 'x';
    const clock = await import('./clock.js'); Array.prototype.join = join; console.log(clock.now());`;
  const { folder, run } = setUp({ 'stubbing.js': stubbing });
  assert.equal(node(folder, [...flag, 'stubbing.js']), '1');
  assert.equal(run(), 'now 1 fake');
});

test('only its owner can read an entry, and the reloads of a module share one', () => {
  const reloading = `import { faker } from 'fakethrough';
    for (const query of ['', '?a', '?b=$&\\\\"#c']) { const clock = await import('./clock.js' + query); faker(clock, 'now', 2); console.log(clock.now()); }`;
  const { entries, entry, run } = setUp({ 'main.js': reloading });
  assert.deepEqual([run(), run(), entries().length], ['2\n2\n2', '2\n2\n2', 2]);
  assert.equal(statSync(entry()).mode & 0o077, 0);
});
