// Lets `npm test` and `npm start` work on a fresh clone. An install builds too, through `prepare`.

import { execSync } from 'node:child_process';
import { existsSync } from 'node:fs';

if (existsSync('node_modules/rollup')) await import('./build.mjs');
else execSync('npm ci --include=dev', { stdio: 'inherit' });
