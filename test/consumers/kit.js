import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

export const here = import.meta.dirname;
export const root = join(here, '../..');

/**
 * One install of tools. `oldest` and `newest` hold other major versions of some, and find the rest in `usual`.
 * Its `work` is a copy of `projects` that has the packed tarball installed.
 */
function install(folder) {
  const work = join(folder, '.work');
  // Tools are named by their path: each Node package would put its own `node` into `.bin`.
  const tool = (path) => join(folder, 'node_modules', path);
  const project = (files) =>
    writeFiles(mkdtempSync(join(work, 'project-')), { 'package.json': '{"type":"module"}', ...files });
  return { folder, work, tool, project, jest: tool('jest/bin/jest.js'), vitest: tool('vitest/vitest.mjs') };
}
export const [oldest, usual, newest] = ['oldest', '.', 'newest'].map((name) => install(join(here, name)));
export const { work, tool, project, jest, vitest } = usual;
export const vitests = { 3: oldest, 4: usual, 5: newest };
export const jests = { 29: oldest, 30: usual };

export const nodes = Object.fromEntries(
  ['2016', '22', '24', '26'].map((name) => [name.replace('2016', '20.16'), tool(`node${name}/bin/node`)]),
);
export const bun = tool('bun/bin/bun.exe');
export const deno = tool('deno/deno');
export const mocha = tool('mocha/bin/mocha.js');

function writeFiles(folder, files) {
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  return folder;
}

/** Runs a command that must succeed, and returns all that it printed. */
export function run(folder, command, ...args) {
  const { NODE_TEST_CONTEXT, ...inherited } = process.env;
  const env = { ...inherited, NO_COLOR: '1', DENO_NO_UPDATE_CHECK: '1', DO_NOT_TRACK: '1' };
  const { status, stdout, stderr, error } = spawnSync(command, args, {
    cwd: folder,
    env,
    encoding: 'utf8',
    timeout: 600_000,
  });
  assert.equal(status, 0, `${error ?? ''}${stdout}${stderr}`);
  return stdout + stderr;
}
