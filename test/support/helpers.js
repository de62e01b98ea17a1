import assert from 'node:assert/strict';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, afterEach } from 'node:test';
import { fileURLToPath } from 'node:url';
import { activeFakes, FakerError, restoreAll } from 'fakethrough';

import { execute, installLibrary, root, writeProject } from './process.js';

// The tests import dist/. A browser runs a copy of them that has neither the sources nor these tools.
if (typeof window === 'undefined') {
  const stamp = '../../.tools/stamp.mjs';
  const { isBuildCurrent } = await import(/* @vite-ignore */ stamp);
  assert.ok(isBuildCurrent(), 'dist/ is older than src/. Run `npm test -- path/to/this.test.js`, which builds first.');
}

export { root };
export const read = (path) => readFileSync(join(root, path), 'utf8').replaceAll('\r\n', '\n');
export const isWindows = process.platform === 'win32';
export const descriptors = Object.getOwnPropertyDescriptors;

/** Fails a test that leaves a fake behind. */
export function forbidLeaks() {
  afterEach(() => {
    const left = activeFakes().map((fake) => fake.label);
    restoreAll();
    assert.deepEqual(left, []);
  });
}

/** Asserts that `attempt` throws a FakerError, and installs nothing. Returns the error. */
export function refuses(attempt, code, ...patterns) {
  const before = activeFakes().length;
  let caught;
  assert.throws(attempt, (error) => {
    caught = error;
    return true;
  });
  assert.ok(caught instanceof FakerError, caught);
  assert.equal(caught.code, code, caught.message);
  for (const pattern of patterns) assert.match(caught.message, pattern);
  assert.equal(activeFakes().length, before);
  return caught;
}

const folders = [];
after(() => {
  for (const folder of folders) rmSync(folder, { recursive: true });
});

/** A temporary ES module project that has fakethrough installed. */
export function project(files) {
  const folder = mkdtempSync(join(tmpdir(), 'fakethrough-'));
  folders.push(folder);
  writeProject(folder, files);
  installLibrary(folder);
  return folder;
}

/** Runs this version of Node in `folder`, and returns what it printed. */
export function node(folder, args, env) {
  return execute(folder, [process.execPath, ...args], { env }).stdout.trim();
}

/**
 * Runs a program of a `fixtures` folder in a fresh process, and returns what it printed. With `files` it runs as `main.js`
 * of a temporary project that has those files. Else it runs where it is, so that breakpoints in it work.
 */
export function runFixture(url, { files, flags = [], args = [], env } = {}) {
  if (!files) return node(root, [...flags, fileURLToPath(url), ...args], env);
  return node(project({ ...files, 'main.js': readFileSync(url, 'utf8') }), [...flags, 'main.js', ...args], env);
}

/** Runs a short `source` in a fresh process, with `assert` and the library in scope. A URL is run as a fixture. */
export function run(source, { files, flags = [], env } = {}) {
  if (source instanceof URL) return runFixture(source, { files, flags, env });
  const prelude = `import assert from 'node:assert/strict';
    import { activeFakes, faker, fakeEnv, fakeProps, isolate, mapping, PASS, REMOVE, scope, sequence } from 'fakethrough';`;
  return node(project({ ...files, 'main.js': `${prelude}\n${source}` }), [...flags, 'main.js'], env);
}

/**
 * Runs `source`, which makes the array `refs` of WeakRefs, and fails unless all their objects are then collected.
 * It tries for a while, since the loader's thread or V8's compiler may hold one until it has finished.
 * `afterwards` runs last, and what the program printed is returned.
 */
export function runAndCollect(source, afterwards = '', { files, flags = [] } = {}) {
  const collect = `
    for (let round = 0; round < 500 && refs.some((ref) => ref.deref()); round++) {
      await new Promise((resolve) => setTimeout(resolve, 10));
      gc();
    }
    assert.deepEqual(refs.map((ref) => ref.deref()), refs.map(() => undefined));`;
  return run(`${source};${collect}\n${afterwards}`, { files, flags: ['--expose-gc', ...flags] });
}
