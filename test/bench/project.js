// Prints how long a runner takes for a small project, with its plugin or without: 10 test files, each of which
// loads 20 modules of TypeScript and a package.

import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { execute, writeProject } from '../support/process.js';

const [runner, variant] = process.argv.slice(2);
const times = (count, make) => Object.fromEntries(Array.from({ length: count }, (_, index) => make(index)));
const wrapped = variant === 'plugin';
const step = (index) => `export function step${index}(value: number): number {\n  return clamp(value + ${index});\n}\n`;
const source = (
  index,
) => `${index ? `import { run as next } from './part${index - 1}';` : "import { fn } from 'jest-mock';\nconst next = (value: number) => (fn ? value : 0);"}
const clamp = (value: number): number => Math.max(value, 0);
${Array.from({ length: 20 }, (_, at) => step(at)).join('')}
export const run = (value: number): number => next(step1(value));`;

const folder = join(import.meta.dirname, '.work', `${runner}-${variant}`);
rmSync(folder, { recursive: true, force: true });
writeProject(folder, {
  'package.json': '{}',
  'vitest.config.mjs': `${wrapped ? "import plugin from 'fakethrough/vite';" : ''}
    export default { plugins: [${wrapped ? 'plugin()' : ''}], test: { globals: true } };`,
  'jest.config.js': `module.exports = { transform: { '\\\\.ts$': ${wrapped ? "['fakethrough/jest', { transformer: '@swc/jest' }]" : "'@swc/jest'"} } };`,
  ...times(20, (index) => [`part${index}.ts`, source(index)]),
  ...times(10, (index) => [
    `${index}.test.ts`,
    "import { run } from './part19'; test('runs', () => expect(run(0)).toBe(20));",
  ]),
});

const args = { vitest: ['vitest/vitest.mjs', 'run'], jest: ['jest/bin/jest.js', '--no-cache'] }[runner];
const started = performance.now();
execute(folder, [process.execPath, join(import.meta.dirname, 'node_modules', args[0]), args[1]]);
console.log(performance.now() - started);
