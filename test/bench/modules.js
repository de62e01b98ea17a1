// What the instrumented modules cost. With `exports`, prints how long the first fake takes beside that many exports;
// with `namespaces` and `joined`, how long that many imports or answers take.
// With a runner, prints its heap in MB after that many resets, with the setup or without.

import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { execute, flag, writeProject } from '../support/process.js';

const [work, variant, count] = process.argv.slice(2);
const isOurs = variant === 'fakethrough';
const big = 'const table = new Array(1e5).fill(1.5); function size() { return table.length; }';
const resets = (load) => `for (let at = 0; at < ${count}; at++) test('reset', async () => { ${load} });
  afterAll(() => { gc(); process.stdout.write('FIGURE ' + process.memoryUsage().heapUsed / 1e6 + '\\n'); });`;

const capped = ['--max-old-space-size=512', ...flag, 'main.js'];
const [files, ...args] = {
  exports: () => [
    {
      'node_modules/icons/index.mjs': Array.from(
        { length: count },
        (_, index) => `export function icon${index}() {}`,
      ).join('\n'),
      'clock.js': 'export const now = () => 1;',
      'main.js': `import { faker } from 'fakethrough'; import 'icons/index.mjs'; import * as clock from './clock.js';
        const start = performance.now(); faker(clock, 'now', 0); const time = performance.now() - start;
        if (clock.now() === 0) console.log('FIGURE', time);`,
    },
    ...flag,
    'main.js',
  ],
  namespaces: () => [
    {
      'old.cjs': 'exports.now = () => 1;',
      'many.js': Array.from({ length: count }, (_, index) => `import * as old${index} from './old.cjs';`).join('\n'),
      'main.js':
        "const start = performance.now(); await import('./many.js'); console.log('FIGURE', performance.now() - start);",
    },
    ...capped,
  ],
  joined: () => [
    {
      'clock.js': 'export const now = () => 1; const kept = now; export const later = () => kept();',
      'main.js': `import { faker } from 'fakethrough'; import * as clock from './clock.js';
        const handle = faker(clock, 'now', 0, { copies: true }), start = performance.now();
        for (let answer = 1; answer <= ${count}; answer++) handle.answer(answer);
        const last = clock.later(); handle.restore();
        if (last === ${count}) console.log('FIGURE', performance.now() - start);`,
    },
    ...capped,
  ],
  jest: () => [
    {
      'package.json': '{}',
      'jest.config.js': `module.exports = ${isOurs ? "require('fakethrough/jest').withFakethrough" : ''}({ resetModules: true });`,
      'big.js': `${big} module.exports = { size };`,
      'a.test.js': resets("require('./big.js');"),
    },
    join(import.meta.dirname, 'node_modules/jest/bin/jest.js'),
    '--runInBand',
  ],
  vitest: () => [
    {
      'vitest.config.js': `import plugin from 'fakethrough/vite'; export default { plugins: [${isOurs ? 'plugin()' : ''}] };`,
      'big.js': `${big} export { size };`,
      'a.test.js': resets("vi.resetModules(); await import('./big.js');"),
    },
    join(import.meta.dirname, 'node_modules/vitest/vitest.mjs'),
    'run',
    '--globals',
  ],
}[work]();

const folder = join(import.meta.dirname, '.work', `modules-${work}-${variant}`);
rmSync(folder, { recursive: true, force: true });
const env = ['jest', 'vitest'].includes(work) ? { NODE_OPTIONS: '--expose-gc' } : {};
console.log(
  /FIGURE ([\d.]+)/.exec(execute(writeProject(folder, files), [process.execPath, ...args], { env }).stdout)[1],
);
