import { cpSync, existsSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { here, root, run, usual, work } from './kit.js';

/** Installs the tools that are missing, and gives each install a fresh copy of the projects, with the packed package. */
export function prepare(others) {
  for (const { folder, work } of [usual, ...others]) {
    if (!existsSync(join(folder, 'node_modules'))) run(folder, 'npm', 'ci', '--include=dev', '--no-bin-links');
    rmSync(work, { recursive: true, force: true });
    cpSync(join(here, 'projects'), work, { recursive: true });
    writeFileSync(join(work, 'package.json'), '{ "private": true, "type": "module" }');
  }
  run(root, 'npm', 'pack', '--pack-destination', work);
  run(work, 'npm', 'install', '--no-audit', `./${readdirSync(work).find((name) => name.endsWith('.tgz'))}`);
  for (const other of others) cpSync(join(work, 'node_modules'), join(other.work, 'node_modules'), { recursive: true });
}
