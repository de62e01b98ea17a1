// Runs the main suite, or only the test files and folders that are named. Other arguments go to `node --test`.

import { spawnSync } from 'node:child_process';
import { existsSync, statSync } from 'node:fs';
import { mainSuite, root } from './support/process.js';

const given = process.argv.slice(2);
const isPath = (argument) => /\.test\.js$/.test(argument) || (/^(\.\/)?test\b/.test(argument) && existsSync(argument));
const named = given.filter(isPath).flatMap((path) => (statSync(path).isDirectory() ? mainSuite(path) : path));
const options = given.filter((argument) => !isPath(argument));

const args = ['--enable-source-maps', '--test', ...options, ...(named.length > 0 ? named : mainSuite())];
process.exitCode = spawnSync(process.execPath, args, { cwd: root, stdio: 'inherit' }).status ?? 1;
