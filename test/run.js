// Runs the main suite. The files are listed here, since Node 20 and the shells of Windows expand no `*`.

import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';

const files = readdirSync(import.meta.dirname)
  .filter((name) => name.endsWith('.test.js'))
  .map((name) => `test/${name}`);
const options = { cwd: `${import.meta.dirname}/..`, stdio: 'inherit' };
process.exitCode = spawnSync(process.execPath, ['--test', ...process.argv.slice(2), ...files], options).status ?? 1;
