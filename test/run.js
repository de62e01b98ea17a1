// Runs the main suite. Arguments are for `node --test`.

import { spawnSync } from 'node:child_process';
import { mainSuite, root } from './support/process.js';

const args = ['--test', ...process.argv.slice(2), ...mainSuite()];
process.exitCode = spawnSync(process.execPath, args, { cwd: root, stdio: 'inherit' }).status ?? 1;
