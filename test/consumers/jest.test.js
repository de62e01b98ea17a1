// `fakethrough/jest` beyond the table of docs/modules.md.

import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { execute, flag, jests, nodes, readCoverage, run } from './kit.js';

const presets = [['@babel/preset-env', { targets: { node: 20 } }], '@babel/preset-typescript'];
const transformers = {
  'babel-jest': { presets },
  'ts-jest': { diagnostics: false, tsconfig: { target: 'es2022', module: 'commonjs', esModuleInterop: true } },
  '@swc/jest': {},
};
const forModules = {
  'babel-jest': { presets: ['@babel/preset-typescript'] },
  'ts-jest': { diagnostics: false, useESM: true, tsconfig: { target: 'es2022', module: 'esnext' } },
  '@swc/jest': {},
};
const jestWith = (tools, config, ...flags) => [nodes[24], tools.jest, '-c', JSON.stringify(config), ...flags];

function coverageOf(folder, command, provider) {
  run(folder, ...command, '--coverage', `--coverageProvider=${provider}`, '--coverageReporters=json-summary');
  return readCoverage(folder);
}

for (const [version, tools] of Object.entries(jests)) {
  const folder = join(tools.work, 'transformer');
  for (const [transformer, options] of Object.entries(transformers)) {
    const plain = { transform: { '\\.ts$': [transformer, options] } };
    const wrapped = { transform: { '\\.ts$': ['fakethrough/jest', { transformer, options }] } };

    test(`Jest ${version} around ${transformer}, from its cache too`, () => {
      const cacheDirectory = tools.project({});
      for (const _ of [1, 2])
        assert.match(run(folder, ...jestWith(tools, { ...wrapped, cacheDirectory })), /\d passed/);
    });

    for (const provider of ['babel', 'v8']) {
      test(`Jest ${version} around ${transformer}: coverage by ${provider} is the same`, () => {
        const [before, after] = [plain, wrapped].map((config) =>
          coverageOf(folder, jestWith(tools, config, 'unchanged'), provider),
        );
        assert.ok(before.total.functions.pct > 0 && before.total.functions.pct < 100);
        assert.deepEqual(after, before);
        run(folder, ...jestWith(tools, wrapped, 'opened', '--coverage', `--coverageProvider=${provider}`));
      });
    }
  }

  for (const [transformer, options] of Object.entries(forModules)) {
    test(`Jest ${version} around ${transformer}: coverage of ES modules is the same, except for a default expression`, () => {
      const project = tools.project({
        'named.ts': 'export const one = (): number => 1;\nexport const unused = (): number => 2;\n',
        'declared.ts': 'export default function (): number {\n  return 2;\n}\n',
        'arrow.ts': 'export default (): number => 3;\n',
        'a.test.ts': `import { one } from './named'; import two from './declared'; import three from './arrow';
          test('a', () => expect(one() + two()).toBe(three()));`,
      });
      for (const provider of ['babel', 'v8']) {
        const entries = [
          [transformer, options],
          ['fakethrough/jest', { transformer, options }],
        ];
        const [before, after] = entries.map((entry) => {
          const [node, ...args] = jestWith(tools, { transform: { '\\.ts$': entry }, extensionsToTreatAsEsm: ['.ts'] });
          return coverageOf(project, [node, '--experimental-vm-modules', ...args], provider);
        });
        const [named, declared, arrow] = ['named', 'declared', 'arrow'].map((name) => join(project, `${name}.ts`));
        assert.equal(before[named].functions.pct, 50);
        assert.deepEqual([after[named], after[declared]], [before[named], before[declared]]);
        // Where Jest adds its counters after the rewriting, the variable for this default export gets one.
        const extra = provider === 'babel' && transformer !== 'babel-jest' ? 1 : 0;
        const count = before[arrow].statements.total + extra;
        const statements = { ...before[arrow].statements, total: count, covered: count };
        assert.deepEqual(after[arrow], { ...before[arrow], statements });
      }
    });
  }

  test(`Jest ${version}: the advice in errors works, with and without the register hook`, () => {
    const project = tools.project({
      'package.json': '{}',
      'rates.js': "export const rate = () => 'real';",
      'a.test.js': `import { faker } from 'fakethrough'; import * as rates from './rates';
        test('a', () => expect(faker(rates, 'rate', 'fake') && rates.rate()).toBe('fake'));`,
    });
    const [node, ...args] = jestWith(tools, { transform: { '\\.js$': '@swc/jest' } });
    for (const flags of [[], flag]) {
      const { stderr } = execute(project, [node, ...flags, ...args], { status: 1 });
      const advice = /module\.exports = .*\(config\)/.exec(stderr)[0];
      writeFileSync(
        join(project, 'jest.config.js'),
        `const config = { transform: { '\\\\.js$': '@swc/jest' } }; ${advice};`,
      );
      assert.match(run(project, node, ...flags, tools.jest), /1 passed/);
    }
  });

  test(`Jest ${version}: babel-jest is the default, and a bad option is named`, () => {
    const project = tools.project({
      'package.json': '{}',
      'a.test.js':
        "test('a', () => expect(require('fakethrough').faker(Math, 'abs', 1, { copies: true }).restore()).toBe());",
    });
    const config = (entry) => jestWith(tools, { transform: { '\\.js$': entry } });
    assert.match(run(project, ...config('fakethrough/jest')), /1 passed/);
    const { stderr } = execute(project, config(['fakethrough/jest', { transfomer: 'ts-jest' }]), { status: 1 });
    assert.match(stderr, /has no option 'transfomer'/);
  });
}

test('Jest 29 awaits a `process` that returns a promise, for an ES module, and so does the wrapper', () => {
  const project = jests[29].project({
    'late.cjs': 'exports.process = async (code) => ({ code });',
    'a.test.js': "export const one = () => 1;\ntest('a', () => expect(one()).toBe(1));",
  });
  const transformer = join(project, 'late.cjs');
  for (const entry of [transformer, ['fakethrough/jest', { transformer }]]) {
    const [node, ...args] = jestWith(jests[29], { transform: { '\\.test\\.js$': entry } });
    assert.match(run(project, node, '--experimental-vm-modules', ...args), /1 passed/);
  }
});
