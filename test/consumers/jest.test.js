// `fakethrough/jest` beyond the table of docs/modules.md.

import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { execute, jests, nodes, run } from './kit.js';

const presets = [['@babel/preset-env', { targets: { node: 20 } }], '@babel/preset-typescript'];
const transformers = {
  'babel-jest': { presets },
  'ts-jest': { diagnostics: false, tsconfig: { target: 'es2022', module: 'commonjs', esModuleInterop: true } },
  '@swc/jest': {},
};
const jestWith = (tools, config, ...flags) => [nodes[24], tools.jest, '-c', JSON.stringify(config), ...flags];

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
        const [before, after] = [plain, wrapped].map((config) => {
          const flags = ['--coverage', `--coverageProvider=${provider}`, '--coverageReporters=json-summary'];
          run(folder, ...jestWith(tools, config, 'unchanged', ...flags));
          return JSON.parse(readFileSync(join(folder, 'coverage/coverage-summary.json'), 'utf8'));
        });
        assert.ok(before.total.functions.pct > 0 && before.total.functions.pct < 100);
        assert.deepEqual(after, before);
        run(folder, ...jestWith(tools, wrapped, 'opened', '--coverage', `--coverageProvider=${provider}`));
      });
    }
  }

  test(`Jest ${version}: the advice of its errors works, with the flag or without`, () => {
    const project = tools.project({
      'package.json': '{}',
      'rates.js': "export const rate = () => 'real';",
      'a.test.js': `import { faker } from 'fakethrough'; import * as rates from './rates';
        test('a', () => expect(faker(rates, 'rate', 'fake') && rates.rate()).toBe('fake'));`,
    });
    const [node, ...args] = jestWith(tools, { transform: { '\\.js$': '@swc/jest' } });
    for (const flags of [[], ['--import', 'fakethrough/register']]) {
      const { stderr } = execute(project, [node, ...flags, ...args], { status: 1 });
      const advice = /transform: .*\] \}/.exec(stderr)[0].replace('babel-jest', '@swc/jest');
      writeFileSync(join(project, 'jest.config.js'), `module.exports = { ${advice} };`);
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
