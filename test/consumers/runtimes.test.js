// The preload on Bun and Deno. modules.test.js has their rows of the table.

import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { compare, graphProject, outcomesIn } from '../graphs/compare.js';
import { bun, deno, execute, project, run } from './kit.js';

const view = `/** @jsxRuntime classic */ /** @jsx h */ /** @jsxFrag h */
const h = (_: unknown, __: unknown, ...parts: unknown[]): string => parts.flat().join('');
const first = <T,>(items: T[]) => items[0];
export const name = (): string => 'real';
export const View = () => (
  // it's a comment
  <p title="a ' {" {...{ a: 1 < 2 }}>it's {name()} /{[1].map((n) => <b key={\`\${n}\`}>"{first([n])}</b>)}<br /><></></p>
);
export const pick: <T>(item: T) => T = (item) => item;
export const stack = () => new Error().stack;
export default () => <i>(</i>;`;
const files = {
  'package.json': '{ "type": "module", "dependencies": { "fakethrough": "*" } }',
  'view.tsx': view,
  'text.js': 'export const text = 1;',
  'old.cts': 'const old = () => 1;\nexport = old;',
  'node_modules/kit/package.json': '{ "name": "kit", "version": "1.0.0", "type": "module", "main": "index.js" }',
  'node_modules/kit/index.js': 'export const inner = () => 1; export const outer = () => inner();',
};
const fakes = `import assert from 'node:assert/strict'; import { faker } from 'fakethrough'; import * as kit from 'kit'; import * as view from './view.tsx';
  (globalThis.Deno?.test ?? test)('fakes', () => {
    { using name = faker(view, 'name', 'fake'), whole = faker(view, 'default', 'other'), inner = faker(kit, 'inner', 2);
      assert.deepEqual([view.View(), view.default(), kit.outer()], ['it\\'s fake /"1', 'other', 2]); }
    assert.deepEqual([view.name(), view.default(), kit.outer()], ['real', '(', 1]);
  });`;
const runtimes = {
  Bun: {
    command: (...more) => [bun, 'test', ...more],
    script: (...more) => [bun, ...more],
    preload: ['--preload', 'fakethrough/register'],
    own: `import { expect, mock, spyOn, test } from 'bun:test'; import * as view from './view.tsx'; import old from './old.cts';
      import text from './text.js' with { type: 'text' };
      test('own', async () => {
        const spy = spyOn(view, 'name').mockReturnValue('spied');
        const seen = [view.View(), spy.mockRestore(), view.View(), text, old(), view.stack().split('\\n').slice(0, 3)];
        mock.module('./view.tsx', () => ({ name: () => 'mocked' }));
        console.log('SEEN', JSON.stringify([...seen, view.name(), Object.keys(view)]));
        expect([view.pick, view.default]).toMatchInlineSnapshot();
      });`,
  },
  Deno: {
    command: (...more) => [deno, 'test', '--allow-all', '--no-check', ...more],
    script: (...more) => [deno, 'run', '--allow-all', ...more],
    preload: ['--preload', 'npm:fakethrough/register'],
    own: `import os, * as named from 'node:os'; import { test } from 'node:test'; import * as view from './view.tsx';
      test('own', (t) => {
        t.mock.method(os, 'hostname', () => 'mocked');
        const seen = [os.hostname(), named.hostname() === 'mocked', Object.keys(named), view.stack().split('\\n').slice(0, 3)];
        console.log('SEEN', JSON.stringify([...seen, Object.keys(view), Deno.inspect(view)]));
      });`,
  },
};

for (const [name, { command, script, preload, own }] of Object.entries(runtimes)) {
  test(`${name}: the preload instruments TypeScript, JSX and packages, and an error names the preload`, () => {
    const folder = project({ ...files, 'a.test.ts': fakes });
    assert.match(run(folder, ...command(...preload)), /1 pass/);
    const { stdout, stderr } = execute(folder, command(), { status: 1 });
    assert.ok((stdout + stderr).includes(preload.join(' ')));
  });

  test(`${name}: the preload alone leaves stacks, snapshots and the runtime's own mocks as they were`, () => {
    const folder = project(files);
    const [plain, opened] = [[], preload].map((flags) => {
      writeFileSync(join(folder, 'a.test.ts'), own);
      const { stdout } = execute(folder, command(...flags));
      return [/SEEN .*view\.tsx:10:.*/.exec(stdout)[0], readFileSync(join(folder, 'a.test.ts'), 'utf8')];
    });
    assert.deepEqual(opened, plain);
  });

  test(`${name}: generated graphs run as they do without the preload`, () => {
    const { graphs, files: sources } = graphProject(0, 60, { types: true, native: false });
    const folder = project({ ...sources, 'package.json': files['package.json'] });
    const [plain, opened] = [[], preload].map(
      (flags) => execute(folder, script(...flags, './on-node.js', 'watch')) && outcomesIn(folder),
    );
    // Without a hook, Deno fails on some imports of the project from a package.
    assert.deepEqual(
      compare(graphs, plain, opened).filter((fault) => !/unprepared module.* <> /.test(fault)),
      [],
    );
  });
}

test('Deno: under coverage nothing is instrumented, the error says so, and no file is lost', () => {
  const { command, preload } = runtimes.Deno;
  const { stdout } = execute(project({ ...files, 'a.test.ts': fakes }), command(...preload, '--coverage'), {
    status: 1,
  });
  assert.match(stdout, /Under --coverage no module is instrumented/);
  const folder = project({ ...files, 'a.test.ts': runtimes.Deno.own });
  const [plain, opened] = [[], preload].map(
    (flags) => /view\.tsx .*\|/.exec(run(folder, ...command(...flags, '--coverage', '--clean')))[0],
  );
  assert.equal(opened, plain);
});

test('Bun: under coverage, an instrumented file has one more function and one more line', () => {
  const folder = project({ ...files, 'a.test.ts': "import { name } from './view.tsx'; test('a', () => void name());" });
  const [plain, opened] = [[], runtimes.Bun.preload].map((flags) => {
    run(folder, bun, 'test', ...flags, '--coverage', '--coverage-reporter=lcov');
    const report = /SF:view\.tsx.*?end_of_record/s.exec(readFileSync(join(folder, 'coverage/lcov.info'), 'utf8'))[0];
    return Object.fromEntries(
      [...report.matchAll(/^(FNF|FNH|LF|LH):(\d+)/gm)].map(([, key, count]) => [key, Number(count)]),
    );
  });
  assert.deepEqual(opened, { FNF: plain.FNF + 1, FNH: plain.FNH, LF: plain.LF + 1, LH: plain.LH + 1 });
});

test('Bun: a file that imports a macro runs as it does without the preload', () => {
  const folder = project({
    'macro.ts': 'export const four = () => 4;',
    'a.ts':
      "import { four } from './macro.ts' with { type: 'macro' }; const v = four(); console.log(`${v}`); export const get = () => v;",
  });
  assert.equal(run(folder, bun, ...runtimes.Bun.preload, 'a.ts'), '4\n');
});

test('Bun: --watch runs the tests again after an instrumented file has changed', { timeout: 120_000 }, async (t) => {
  const folder = project({
    'value.ts': 'export const value = 1;',
    'a.test.ts': "import { value } from './value.ts'; test('a', () => console.log(`SEEN ${value}`));",
  });
  const child = spawn(bun, ['test', '--watch', ...runtimes.Bun.preload], {
    cwd: folder,
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  // The edit is repeated, since nothing tells when the watcher is ready.
  let timer;
  t.after(() => [child.kill(), clearInterval(timer)]);
  let output = '';
  for await (const chunk of child.stdout) {
    output += chunk;
    if (output.includes('SEEN 2')) break;
    if (output.includes('SEEN 1'))
      timer ??= setInterval(() => writeFileSync(join(folder, 'value.ts'), 'export const value = 2;'), 1000);
  }
  assert.match(output, /SEEN 1.*SEEN 2/s);
});

test('Deno: WebAssembly, and an ES module that is required, load as they do without the preload', () => {
  const folder = project({
    'package.json': '{ "type": "module", "dependencies": { "fakethrough": "*", "old": "*", "modern": "*" } }',
    'add.wasm': Buffer.from(
      '0061736d0100000001070160027f7f017f030201000707010361646400000a09010700200020016a0b',
      'hex',
    ),
    'node_modules/modern/package.json': '{ "name": "modern", "version": "1.0.0", "type": "module" }',
    'node_modules/modern/index.js': "export { hostname } from './inner.js'; export { join } from 'node:path';",
    'node_modules/modern/inner.js': "export { hostname } from 'node:os';",
    'node_modules/old/package.json': '{ "name": "old", "version": "1.0.0" }',
    'node_modules/old/index.js': "exports.kind = typeof require('modern').hostname;",
    'a.js': "import { add } from './add.wasm'; import old from 'old'; console.log(add(1, 2), old.kind);",
  });
  const { script, preload } = runtimes.Deno;
  for (const flags of [[], preload])
    assert.equal(execute(folder, script(...flags, '--no-lock', 'a.js')).stdout, '3 function\n');
});
