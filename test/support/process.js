// Runs programs, for the main suite and for the consumers' alike.

import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

export const root = join(import.meta.dirname, '../..');
export const flag = ['--import', 'fakethrough/register'];

/** Runs a command in `folder`, which must end with `status`, or with any but 0 for 'failure'. Returns what it printed. */
export function execute(folder, [command, ...args], { env, status = 0 } = {}) {
  const { NODE_TEST_CONTEXT, ...inherited } = process.env;
  const fixed = {
    // Runners behave differently on a CI server. For example, Jest, Vitest and AVA write no new snapshots there.
    CI: 'false',
    NO_COLOR: '1',
    DENO_NO_UPDATE_CHECK: '1',
    DO_NOT_TRACK: '1',
    NEXT_TELEMETRY_DISABLED: '1',
    NG_CLI_ANALYTICS: 'false',
  };
  const options = {
    cwd: folder,
    env: { ...inherited, ...fixed, ...env },
    encoding: 'utf8',
    timeout: 600_000,
    maxBuffer: 2 ** 26,
  };
  const { stdout, stderr, error, ...outcome } = spawnSync(command, args, options);
  assert.equal(
    status === 'failure' && outcome.status > 0 ? status : outcome.status,
    status,
    `${error ?? ''}${stdout}${stderr}`,
  );
  return { stdout, stderr };
}

/** Installs these packages of Debian's if `program` is missing. */
export function requireProgram(program, ...packages) {
  if (!spawnSync(program, ['--version']).error) return;
  const apt = process.getuid() === 0 ? ['apt-get'] : ['sudo', 'apt-get'];
  execute(root, [...apt, 'update', '-qq']);
  execute(root, [...apt, 'install', '-qqy', '--no-install-recommends', ...packages]);
}

/** Makes `folder` an ES module project of these files, unless they say otherwise. */
export function writeProject(folder, files) {
  for (const [name, text] of Object.entries({ 'package.json': '{"type":"module"}', ...files })) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  return folder;
}

/** Puts the built library into the `node_modules` of `folder`. */
export function installLibrary(folder) {
  for (const part of ['package.json', 'dist']) {
    cpSync(join(root, part), join(folder, 'node_modules/fakethrough', part), { recursive: true });
  }
}

/** These folders of `test` have commands of their own. */
const OTHER_SUITES = ['bench', 'browser', 'consumers', 'windows'];

export function mainSuiteFolders(parent = 'test') {
  return readdirSync(join(root, parent), { withFileTypes: true })
    .filter((entry) => entry.isDirectory() && !OTHER_SUITES.includes(entry.name))
    .map(({ name }) => `${parent}/${name}`);
}

/** Lists the test files of the main suite, since neither Node 20 nor the shells of Windows expand a `*`. */
export function mainSuite(folder = 'test') {
  const files = readdirSync(join(root, folder)).filter((name) => name.endsWith('.test.js'));
  const nested = mainSuiteFolders(folder).filter((path) => !path.endsWith('/fixtures'));
  return [...files.map((name) => `${folder}/${name}`), ...nested.flatMap((path) => mainSuite(path))];
}
