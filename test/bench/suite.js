// Prints the CPU time of a whole suite: 20 test files of 5 tests, each of which fakes one export that 20 modules of
// 30 functions import. Every test checks that all 20 see its own answer.

import assert from 'node:assert/strict';
import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { execute, flag, writeProject } from '../support/process.js';

const [runner, tool] = process.argv.slice(2);
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const bin = (path) => join(import.meta.dirname, 'node_modules', path);

const part = `import { rate } from './rates.js';
${times(30, (index) => `export function step${index}(value) {\n  return value * rate() + ${index};\n}`).join('\n')}`;
const imports = `${times(20, (index) => `import * as part${index} from './part${index}.js';`).join('\n')}
  const parts = [${times(20, (index) => `part${index}`)}];`;
const loaded = (load = 'import') =>
  `const parts = await Promise.all([${times(20, (index) => `${load}('./part${index}.js')`)}]);`;
const rates = "import * as rates from './rates.js';";

/** For each tool: the head of a test file, and the line with which a test sets `answer`. */
const tools = {
  fakethrough: [
    `import { faker, restoreEach } from 'fakethrough'; ${rates} ${imports} restoreEach({ beforeEach, afterEach });`,
    "faker(rates, 'rate', answer);",
  ],
  'vi.spyOn': [
    `${rates} ${imports} afterEach(() => vi.restoreAllMocks());`,
    "vi.spyOn(rates, 'rate').mockReturnValue(answer);",
  ],
  'vi.mock':
    runner === 'vitest'
      ? [`${rates} ${imports} vi.mock('./rates.js');`, 'rates.rate.mockReturnValue(answer);']
      : [
          `vi.mock('./rates.js'); vi.resetModules(); const rates = await import('./rates.js'); ${loaded()}`,
          'rates.rate.mockReturnValue(answer);',
        ],
  'jest.mock': [`${rates} ${imports} jest.mock('./rates.js');`, 'rates.rate.mockReturnValue(answer);'],
  'mock.module': [
    `const rate = mock.fn(); mock.module('./rates.js', { namedExports: { rate } }); ${loaded()}`,
    'rate.mock.mockImplementation(() => answer);',
  ],
  esmock: [
    `import esmock from 'esmock'; let given; const load = (path) => esmock(path, { './rates.js': { rate: () => given } }); ${loaded('load')}`,
    'given = answer;',
  ],
};

tools.guard = [
  `import { guard } from 'fakethrough/guard'; guard({ beforeEach, afterEach, ${runner === 'node' ? 'after' : 'afterAll'} }); ${tools.fakethrough[0]}`,
  tools.fakethrough[1],
];

const isOurs = tool === 'fakethrough' || tool === 'guard';
const onNode = [
  ...(isOurs ? flag : tool === 'esmock' ? [] : ['--experimental-test-module-mocks']),
  '--test',
  '--test-reporter=tap',
];
const vitest = [bin('vitest/vitest.mjs'), 'run'];
const [args, head] = {
  vitest: [vitest, "import { afterAll, afterEach, beforeEach, test, vi } from 'vitest';"],
  shared: [[...vitest, '--no-isolate'], "import { afterAll, afterEach, beforeEach, test, vi } from 'vitest';"],
  jest: [[bin('jest/bin/jest.js')], ''],
  node: [onNode, "import { after, afterEach, beforeEach, mock, test } from 'node:test';"],
  process: [
    [...onNode, '--test-isolation=none'],
    "import { after, afterEach, beforeEach, mock, test } from 'node:test';",
  ],
}[runner];

const testFile = (file) => `import assert from 'node:assert';
  ${head}
  ${tools[tool][0]}
  for (const answer of [${times(5, (index) => file * 5 + index + 2)}]) {
    test('answers ' + answer, () => {
      ${tools[tool][1]}
      for (const part of parts) assert.equal(part.step1(2), answer * 2 + 1);
    });
  }`;

// The folder is written once in a benchmark, so that Jest has its cache, as it has on a user's machine.
const folder = join(import.meta.dirname, '.work', `suite-${runner}-${tool}`);
if (!existsSync(folder)) {
  const jestConfig = "{ transform: { '\\\\.js$': '@swc/jest' }, cacheDirectory: '<rootDir>/.cache' }";
  writeProject(folder, {
    ...(runner === 'jest' && { 'package.json': '{}' }),
    'vitest.config.mjs': isOurs
      ? "import plugin from 'fakethrough/vite'; export default { plugins: [plugin()] };"
      : 'export default {};',
    'jest.config.cjs': `module.exports = ${isOurs ? "require('fakethrough/jest').withFakethrough" : ''}(${jestConfig});`,
    'rates.js': 'export function rate() {\n  return 1;\n}',
    ...Object.fromEntries(times(20, (index) => [`part${index}.js`, part])),
    ...Object.fromEntries(times(20, (index) => [`${index}.test.js`, testFile(index)])),
  });
}

if (process.env.BENCH_COLD) rmSync(join(folder, '.cache'), { recursive: true, force: true });
// Only a shell tells the time of all the processes that a command has started.
const { stdout, stderr } = execute(folder, ['bash', '-c', '"$@" && times', 'bash', process.execPath, ...args]);
assert.match(stdout + stderr, /100 passed|pass 100/);
const spent = [
  ...stdout
    .trim()
    .split('\n')
    .at(-1)
    .matchAll(/(\d+)m([\d.]+)s/g),
];
console.log(spent.reduce((sum, [, minutes, seconds]) => sum + minutes * 60_000 + seconds * 1000, 0));
