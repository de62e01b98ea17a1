// Runs each set-up of the table in docs/modules.md, and compares what it can fake with what the table says.

import assert from 'node:assert/strict';
import { cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import babel from '@babel/core';
import swc from '@swc/core';
import esbuild from 'esbuild';
import typescript from 'typescript5';
import { bun, deno, jest, mocha, nodes, root, run, vitest, work } from './kit.js';

const presets = [['@babel/preset-env', { targets: { node: 20 } }], '@babel/preset-typescript'];
const compilers = {
  strip: (source) => esbuild.transformSync(source, { loader: 'ts' }).code,
  esbuild: (source) => esbuild.transformSync(source, { loader: 'ts', format: 'cjs', platform: 'node' }).code,
  swc: (source) =>
    swc.transformSync(source, {
      jsc: { parser: { syntax: 'typescript' }, target: 'es2022' },
      module: { type: 'commonjs' },
    }).code,
  tsc: (source) => typescript.transpile(source, { module: 'commonjs', target: 'es2022', esModuleInterop: true }),
  babel: (source) => babel.transformSync(source, { presets, filename: 'source.ts', cwd: work }).code,
};

let count = 0;
/** The probe as a project of the given `type`, compiled to JavaScript if a compiler is named. */
function project(type, compiler) {
  const folder = join(work, `modules-${++count}`);
  const extension = compiler ? '.js' : '.ts';
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ type, jest: {}, babel: { presets } }));
  writeFileSync(
    join(folder, `probe.test${extension}`),
    `import './probe${extension}'; (globalThis.test ?? it)('ran', () => {});`,
  );
  for (const name of readdirSync(join(work, 'modules'))) {
    const source = readFileSync(join(work, 'modules', name), 'utf8').replaceAll(".ts'", `${extension}'`);
    writeFileSync(join(folder, name.replace('.ts', extension)), compiler ? compilers[compiler](source) : source);
  }
  return folder;
}

const flag = ['--import', 'fakethrough/register'];
const mochaWithFlag = [mocha, '--node-option', 'import=fakethrough/register'];
const tsx = ['--import', 'tsx'];
const all = [process.execPath, nodes[22], nodes[24], nodes[26]];
const on = (runtimes, folder, ...args) => runtimes.map((runtime) => [folder, runtime, ...args]);
const plain = project('module', 'strip');
cpSync(join(plain, 'probe.test.js'), join(plain, 'probe.spec.mjs'));
const [modern, common] = [project('module'), project('commonjs')];
const compiled = (names, ...flags) => names.flatMap((name) => on(all, project('commonjs', name), ...flags, 'probe.js'));
const withTsx = (folder) => [
  ...on(all, folder, ...tsx, ...flag, 'probe.ts'),
  ...on(all, folder, ...flag, ...tsx, 'probe.ts'),
  ...on(all, folder, join(work, '../node_modules/tsx/dist/cli.mjs'), ...flag, 'probe.ts'),
];

const setUps = {
  Node: on(all, plain, 'probe.js'),
  'Node, flag': on([nodes['20.16'], ...all], plain, ...flag, 'probe.js'),
  'Node type stripping, flag': on(all.slice(1), modern, ...flag, 'probe.ts'),
  'tsx, ES modules': on(all, modern, ...tsx, 'probe.ts'),
  'tsx, ES modules, flag': withTsx(modern),
  'tsx, CommonJS': on(all, common, ...tsx, 'probe.ts'),
  'tsx, CommonJS, flag': withTsx(common),
  'tsc or Babel to CommonJS': [...compiled(['tsc', 'babel']), ...compiled(['tsc', 'babel'], ...flag)],
  'esbuild or swc to CommonJS': compiled(['esbuild', 'swc']),
  'esbuild or swc to CommonJS, flag': compiled(['esbuild', 'swc'], ...flag),
  Vitest: on([process.execPath, nodes[24]], modern, vitest, 'run', '--globals'),
  'Jest with Babel': on([process.execPath, nodes[24]], common, jest),
  Mocha: on(all, plain, mocha, 'probe.test.js'),
  'Mocha, flag': [
    ...on(all.slice(1), plain, ...mochaWithFlag, 'probe.test.js'),
    ...on(all, plain, ...mochaWithFlag, 'probe.spec.mjs'),
  ],
  Bun: on([bun], modern, 'probe.ts'),
  Deno: on([deno], modern, 'run', '--allow-all', 'probe.ts'),
};

const documented = Object.fromEntries(
  [...readFileSync(join(root, 'docs/modules.md'), 'utf8').matchAll(/^\| (.+?) \|((?: (?:yes|no|error) \|)+)$/gm)].map(
    ([, name, cells]) => [name, cells.match(/\w+/g).join(' ')],
  ),
);

test('the table has these set-ups and no others', () => assert.deepEqual(Object.keys(documented), Object.keys(setUps)));

for (const [name, commands] of Object.entries(setUps)) {
  test(name, () => {
    for (const command of commands)
      assert.equal(/ROW (.*)/.exec(run(...command))?.[1], documented[name], command.join(' '));
  });
}

test('with JSX the order of the flags matters, and the wrong one is named', () => {
  const folder = project('module');
  const view = "const React = { createElement: (...parts) => parts[3] };\nexport const name = () => 'real';";
  writeFileSync(join(folder, 'view.tsx'), `${view}\nexport const View = () => <p>it's {name()}</p>;`);
  const main = "import * as view from './view.tsx'; import { faker } from 'fakethrough';";
  const attempt = "try { faker(view, 'name', 'fake'); } catch (error) { console.log(error.message); }";
  writeFileSync(join(folder, 'main.ts'), `${main} ${attempt} console.log(view.View());`);
  for (const node of all) {
    assert.match(run(folder, node, ...tsx, ...flag, 'main.ts'), /^fake\n/);
    assert.match(run(folder, node, ...flag, ...tsx, 'main.ts'), /view\.tsx: .* put that flag first\.\nreal\n/);
  }
});
