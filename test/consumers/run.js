// Tries the packed package in every runtime, runner and compiler. Arguments are for `node --test`.

import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { here, newest, oldest, root, run, usual, work } from './kit.js';

for (const { folder, work } of [usual, oldest, newest]) {
  if (!existsSync(join(folder, 'node_modules'))) run(folder, 'npm', 'ci', '--include=dev', '--no-bin-links');
  rmSync(work, { recursive: true, force: true });
  cpSync(join(here, 'projects'), work, { recursive: true });
  writeFileSync(join(work, 'package.json'), '{ "private": true, "type": "module" }');
}
run(root, 'npm', 'pack', '--pack-destination', work);
run(work, 'npm', 'install', '--no-audit', `./${readdirSync(work).find((name) => name.endsWith('.tgz'))}`);
for (const other of [oldest, newest])
  cpSync(join(work, 'node_modules'), join(other.work, 'node_modules'), { recursive: true });

const named = process.argv.slice(2);
const files = named.length ? named : readdirSync(here).filter((name) => name.endsWith('.test.js'));
execFileSync(process.execPath, ['--test', '--test-reporter=spec', ...files], { cwd: here, stdio: 'inherit' });
