// Runs `npm test` with the given arguments, and again after each change in src or test.

import { spawnSync } from 'node:child_process';
import { watch } from 'node:fs';
import { mainSuiteFolders } from '../test/support/process.js';

function runTests() {
  const { status } = spawnSync(process.execPath, ['.tools/ready.mjs'], { stdio: 'inherit' });
  if (status === 0) spawnSync(process.execPath, ['test/run.js', ...process.argv.slice(2)], { stdio: 'inherit' });
  console.log('Waiting for a change in src or test.');
}

let timer;
function runSoon() {
  // An editor's save can fire several events.
  clearTimeout(timer);
  timer = setTimeout(runTests, 100);
}

watch('test', runSoon);
for (const folder of ['src', ...mainSuiteFolders()]) watch(folder, { recursive: true }, runSoon);
runTests();
