// Installs and builds whatever is missing or out of date, so that `npm test` and `npm start` work on a fresh clone.

import { execSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { isBuildCurrent } from './stamp.mjs';

if (!existsSync('node_modules/rollup')) execSync('npm ci --include=dev', { stdio: 'inherit' });
if (!isBuildCurrent() || !existsSync('dist/index.mjs.map')) {
  execSync('node .tools/build.mjs --source-maps', { stdio: 'inherit' });
}
