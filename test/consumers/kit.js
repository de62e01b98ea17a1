import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';

export const here = import.meta.dirname;
export const root = join(here, '../..');
/** A copy of `projects` that has the packed tarball installed. */
export const work = join(here, '.work');

/** Tools are named by their path: each Node package would put its own `node` into `.bin`. */
export const tool = (path) => join(here, 'node_modules', path);
export const nodes = Object.fromEntries(
  ['2016', '22', '24', '26'].map((name) => [name.replace('2016', '20.16'), tool(`node${name}/bin/node`)]),
);
export const bun = tool('bun/bin/bun.exe');
export const deno = tool('deno/deno');
export const jest = tool('jest/bin/jest.js');
export const mocha = tool('mocha/bin/mocha.js');
export const vitest = tool('vitest/vitest.mjs');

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
