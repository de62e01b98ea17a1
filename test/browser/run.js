// Tries the packed package in Chromium and Firefox, which it installs from Debian's packages if they are missing.
// Arguments are for `node --test`.

import { execFileSync } from 'node:child_process';
import { angular, apps } from '../consumers/kit.js';
import { prepare } from '../consumers/prepare.js';
import { requireProgram } from '../support/process.js';

for (const browser of ['chromium', 'firefox-esr']) requireProgram(browser, browser);
prepare([apps, angular]);

const args = ['--test', '--test-reporter=spec', ...process.argv.slice(2), 'browser.test.js'];
execFileSync(process.execPath, args, { cwd: import.meta.dirname, stdio: 'inherit' });
