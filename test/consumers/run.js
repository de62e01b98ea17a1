// Tries the packed package in every runtime, runner and compiler. Arguments are for `node --test`.

import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { angular, apps, clients, here, newest, oldest } from './kit.js';
import { prepare } from './prepare.js';

prepare([oldest, newest, apps, angular, clients]);

const named = process.argv.slice(2);
const files = named.length ? named : readdirSync(here).filter((name) => name.endsWith('.test.js'));
execFileSync(process.execPath, ['--test', '--test-reporter=spec', '--test-concurrency=2', ...files], {
  cwd: here,
  stdio: 'inherit',
});
