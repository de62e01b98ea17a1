// Tries the packed package in every runtime, runner and compiler. Arguments name the test files to run.

import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { here, root, run, work } from './kit.js';

if (!existsSync(join(here, 'node_modules'))) run(here, 'npm', 'ci', '--include=dev', '--no-bin-links');
rmSync(work, { recursive: true, force: true });
cpSync(join(here, 'projects'), work, { recursive: true });
writeFileSync(join(work, 'package.json'), '{ "private": true, "type": "module" }');
run(root, 'npm', 'pack', '--pack-destination', work);
run(work, 'npm', 'install', '--no-audit', `./${readdirSync(work).find((name) => name.endsWith('.tgz'))}`);

const named = process.argv.slice(2);
const files = named.length ? named : readdirSync(here).filter((name) => name.endsWith('.test.js'));
execFileSync(process.execPath, ['--test', '--test-reporter=spec', ...files], { cwd: here, stdio: 'inherit' });
