import { mkdtempSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { execute, writeProject } from '../support/process.js';

export { execute, flag, root } from '../support/process.js';
export const here = import.meta.dirname;

/**
 * One install of tools. The others hold frameworks, or other major versions, and find the rest in `usual`.
 * Its `work` is a copy of `projects` that has the packed tarball installed.
 */
function install(folder) {
  const work = join(folder, '.work');
  // Tools are named by their path: each Node package would put its own `node` into `.bin`.
  const tool = (path) => join(folder, 'node_modules', path);
  const project = (files) => writeProject(mkdtempSync(join(work, 'project-')), files);
  return { folder, work, tool, project, jest: tool('jest/bin/jest.js'), vitest: tool('vitest/vitest.mjs') };
}
export const [oldest, usual, newest, apps, angular, clients] = [
  'oldest',
  '.',
  'newest',
  'apps',
  'angular',
  'clients',
].map((name) => install(join(here, name)));
export const { work, tool, project, jest, vitest } = usual;
export const vitests = { 3: oldest, 4: usual, 5: newest };
export const jests = { 29: oldest, 30: usual };

/** By version, or by major version for the newest of a line. */
export const nodes = Object.fromEntries(
  Object.keys(JSON.parse(readFileSync(join(here, 'package.json'), 'utf8')).devDependencies)
    .filter((name) => /^node\d/.test(name))
    .map((name) => [name.slice(4).replace('2016', '20.16'), tool(`${name}/bin/node`)]),
);
export const bun = tool('bun/bin/bun.exe');
export const deno = tool('deno/deno');
export const mocha = tool('mocha/bin/mocha.js');

/** Runs a command that must succeed, and returns all that it printed. */
export function run(folder, ...command) {
  const { stdout, stderr } = execute(folder, command);
  return stdout + stderr;
}

/** What the `json-summary` reporter last wrote in `folder`. */
export const readCoverage = (folder) =>
  JSON.parse(readFileSync(join(folder, 'coverage/coverage-summary.json'), 'utf8'));
