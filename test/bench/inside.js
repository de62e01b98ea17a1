// Prints the CPU time of a recorded call inside a runner, in ns. There, each also takes its number from the runner.

import { join } from 'node:path';
import { execute, writeProject } from '../support/process.js';

const [runner, tool] = process.argv.slice(2);
const isJest = runner === 'Jest';
const install = {
  fakethrough: "faker(target, 'run', answer).restore",
  spyOn: `${isJest ? 'jest' : 'vi'}.spyOn(target, 'run').mockImplementation(answer).mockRestore`,
}[tool];
const source = `${isJest ? "const { faker } = require('fakethrough');" : "import { faker } from 'fakethrough';"}
  const [target, answer] = [{ run: (value) => value + 1 }, (value) => value + 2];
  function calls(count) {
    for (let done = 0; done < count; done += 1000) {
      const restore = ${install};
      for (let index = 0; index < 1000; index++) if (target.run(index) !== index + 2) throw new Error('wrong');
      restore();
    }
  }
  test('calls', () => {
    calls(60000);
    const before = process.cpuUsage();
    calls(300000);
    const { user, system } = process.cpuUsage(before);
    process.stdout.write('FIGURE ' + (user + system) / 300 + '\\n');
  }, 60000);`;

const folder = writeProject(join(import.meta.dirname, '.work', `inside-${runner}-${tool}`), {
  'package.json': isJest ? '{ "jest": { "transform": {} } }' : '{ "type": "module" }',
  'a.test.js': source,
});
const [program, ...args] = isJest ? ['jest/bin/jest.js'] : ['vitest/vitest.mjs', 'run', '--globals'];
const { stdout } = execute(folder, [process.execPath, join(import.meta.dirname, 'node_modules', program), ...args]);
console.log(/FIGURE ([\d.]+)/.exec(stdout)[1]);
