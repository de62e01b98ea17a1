// Runs each setup of the table in docs/modules.md, and compares what it can fake with what the table says.

import assert from 'node:assert/strict';
import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import babel from '@babel/core';
import swc from '@swc/core';
import esbuild from 'esbuild';
import { rollup } from 'rollup';
import typescript from 'typescript5';
import { bun, deno, flag, jests, mocha, newest, nodes, root, run, tool, usual, vitests, work } from './kit.js';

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

/** The probe as a project of the given `type`, compiled to JavaScript if a compiler is named. */
function project(type, compiler, { tools = usual, files = {} } = {}) {
  const extension = compiler ? '.js' : '.ts';
  const sources = readdirSync(join(work, 'modules')).map((name) => {
    const source = readFileSync(join(work, 'modules', name), 'utf8').replaceAll(".ts'", `${extension}'`);
    return [name.replace('.ts', extension), compiler && name.endsWith('.ts') ? compilers[compiler](source) : source];
  });
  return tools.project({
    'package.json': JSON.stringify({
      type,
      jest: {},
      babel: { presets: type === 'module' ? presets.slice(1) : presets },
    }),
    [`probe.test${extension}`]: `import './probe${extension}'; (globalThis.test ?? it)('ran', () => {});`,
    ...Object.fromEntries(sources),
    ...files,
  });
}

/** What Rollup makes of the probe, module by module. */
async function rolledUp() {
  const folder = project('commonjs', 'strip');
  const input = ['probe', 'barrel', 'clock', 'user'].map((name) => join(folder, `${name}.js`));
  const bundle = await rollup({ input, external: /^node:|^fakethrough$|cjs$/, treeshake: false, onwarn() {} });
  await bundle.write({ dir: folder, format: 'cjs', preserveModules: true });
  // Rollup would let the probe skip the barrel.
  const probe = readFileSync(join(work, 'modules/probe.ts'), 'utf8').replaceAll(".ts'", ".js'");
  writeFileSync(join(folder, 'probe.js'), compilers.tsc(probe).replace(/__importStar(?=\(require\("\.)/g, ''));
  return folder;
}

function inVitest(plugin, variants) {
  const files = plugin && {
    'vitest.config.js': "import plugin from 'fakethrough/vite'; export default { plugins: [plugin()] };",
  };
  return Object.values(vitests).flatMap((tools) => {
    const folder = project('module', undefined, { tools, files });
    const nodesAndFlags = [
      ...variants.map((flags) => [nodes[24], flags]),
      [tools === newest ? nodes[22] : process.execPath, variants[0]],
    ];
    return nodesAndFlags.map(([node, flags]) => [folder, node, tools.vitest, 'run', '--globals', ...flags]);
  });
}
const environments = [['--environment=jsdom'], ['--environment=happy-dom']];
const pools = [[], ['--pool=threads'], ['--pool=vmThreads'], ['--pool=vmForks']];

function inJest(type, wrapped, names) {
  const isModule = type === 'module';
  const tsconfig = {
    target: 'es2022',
    module: isModule ? 'esnext' : 'commonjs',
    esModuleInterop: true,
    isolatedModules: true,
  };
  const options = { 'babel-jest': {}, '@swc/jest': {}, 'ts-jest': { diagnostics: false, useESM: isModule, tsconfig } };
  return Object.values(jests).flatMap((tools) =>
    names.map((transformer, index) => {
      const entry = wrapped
        ? ['fakethrough/jest', { transformer, options: options[transformer] }]
        : [transformer, options[transformer]];
      const config = { transform: { '\\.ts$': entry }, extensionsToTreatAsEsm: isModule ? ['.ts'] : [] };
      const node = [index % 2 ? process.execPath : nodes[24], ...(isModule ? ['--experimental-vm-modules'] : [])];
      return [project(type, undefined, { tools }), ...node, tools.jest, '-c', JSON.stringify(config)];
    }),
  );
}
const transformers = ['babel-jest', 'ts-jest', '@swc/jest'];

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

const tsconfig = {
  compilerOptions: { module: 'commonjs', target: 'es2022', esModuleInterop: true },
  'ts-node': { transpileOnly: true },
};
const forTsNode = project('commonjs', undefined, { files: { 'tsconfig.json': JSON.stringify(tsconfig) } });
const forDeno = { 'package.json': '{ "type": "module", "dependencies": { "fakethrough": "*" } }' };
const nyc = [tool('nyc/bin/nyc.js'), '--silent', '--cache=false'];

const setUps = {
  Node: on(all, plain, 'probe.js'),
  'Node, hook': on([nodes['20.16'], nodes['24.11.0'], ...all], plain, ...flag, 'probe.js'),
  'Node type stripping, hook': on(all.slice(1), modern, ...flag, 'probe.ts'),
  'tsx, ES modules': on(all, modern, ...tsx, 'probe.ts'),
  'tsx, ES modules, hook': withTsx(modern),
  'tsx, CommonJS': on(all, common, ...tsx, 'probe.ts'),
  'tsx, CommonJS, hook': [
    ...withTsx(common),
    ...all.map((node) => [common, node, ...nyc, node, ...tsx, ...flag, 'probe.ts']),
  ],
  'tsc or Babel to CommonJS': compiled(['tsc', 'babel']),
  'tsc or Babel to CommonJS, hook': compiled(['tsc', 'babel'], ...flag),
  'esbuild or swc to CommonJS': compiled(['esbuild', 'swc']),
  'esbuild or swc to CommonJS, hook': compiled(['esbuild', 'swc'], ...flag),
  'Rollup to CommonJS': on(all, await rolledUp(), 'probe.js'),
  'ts-node, hook': [
    ...on(all, forTsNode, '-r', 'ts-node/register', ...flag, 'probe.ts'),
    ...on(all, forTsNode, '-r', 'ts-node/register', '-r', 'fakethrough/register', 'probe.ts'),
  ],
  Vitest: inVitest(false, pools),
  'Vitest 3 or 4, jsdom or happy-dom': inVitest(false, environments).filter((command) => command[2] !== newest.vitest),
  'Vitest, plugin': inVitest(true, [...pools, ...environments]),
  'Jest with Babel or ts-jest': inJest('commonjs', false, transformers.slice(0, 2)),
  'Jest with swc': inJest('commonjs', false, ['@swc/jest']),
  'Jest, ES modules': inJest('module', false, ['babel-jest']),
  'Jest, transformer': inJest('commonjs', true, transformers),
  'Jest, ES modules, transformer': inJest('module', true, transformers),
  Mocha: on(all, plain, mocha, 'probe.test.js'),
  'Mocha, hook': [
    ...on(all.slice(1), plain, ...mochaWithFlag, 'probe.test.js'),
    ...on(all, plain, ...mochaWithFlag, 'probe.spec.mjs'),
  ],
  Bun: on([bun], modern, 'probe.ts'),
  'Bun, preload': on([bun], modern, '--preload', 'fakethrough/register', './probe.ts'),
  Deno: on([deno], modern, 'run', '--allow-all', 'probe.ts'),
  'Deno, preload': on(
    [deno],
    project('module', undefined, { files: forDeno }),
    'run',
    '--allow-all',
    '--preload',
    'npm:fakethrough/register',
    'probe.ts',
  ),
};

// The rows of a browser have cells with a dash, and are run by its own tests.
const documented = Object.fromEntries(
  [...readFileSync(join(root, 'docs/modules.md'), 'utf8').matchAll(/^\| ([^|]+) \|((?: (?:yes|no|error) \|)+)$/gm)].map(
    ([, name, cells]) => [name, cells.match(/\w+/g).join(' ')],
  ),
);

test('the table has these setups and no others', () => assert.deepEqual(Object.keys(documented), Object.keys(setUps)));

for (const [name, commands] of Object.entries(setUps)) {
  test(name, () => {
    const rows = commands.map(
      (command) => `${/ROW (.*)/.exec(run(...command))?.[1]} from ${command.slice(1).join(' ')}`,
    );
    assert.deepEqual(
      rows.filter((row) => !row.startsWith(`${documented[name]} from`)),
      [],
    );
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
    assert.match(
      run(folder, node, ...flag, ...tsx, 'main.ts'),
      /view\.tsx.* put the compiler's flag before --import fakethrough\/register\.\nreal\n/,
    );
  }
});
