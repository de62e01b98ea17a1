import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { root, run, tool, work } from './kit.js';

const folder = join(work, 'types');
const compilers = {
  5.2: [tool('typescript52/bin/tsc'), tool('types-node-old')],
  5.9: [tool('typescript5/bin/tsc'), join(root, 'node_modules/@types/node')],
  newest: [join(root, 'node_modules/typescript/bin/tsc'), tool('@types/node')],
};
const settings = {
  nodenext: {
    compilerOptions: { module: 'nodenext' },
    files: ['types.mts', 'doubles.mts', 'objects.mts', 'common.cts'],
  },
  bundler: {
    compilerOptions: { module: 'esnext', moduleResolution: 'bundler', experimentalDecorators: true },
    files: ['types.mts', 'doubles.mts', 'objects.mts'],
  },
};

for (const [version, [compiler, nodeTypes]] of Object.entries(compilers)) {
  for (const [name, { compilerOptions, files }] of Object.entries(settings)) {
    test(`the types hold on TypeScript ${version} under ${name}`, () => {
      const options = {
        strict: true,
        noUncheckedIndexedAccess: true,
        noEmit: true,
        target: 'es2022',
        typeRoots: ['roots'],
        types: ['node'],
        ...compilerOptions,
      };
      rmSync(join(folder, 'roots'), { recursive: true, force: true });
      mkdirSync(join(folder, 'roots'));
      symlinkSync(nodeTypes, join(folder, 'roots/node'));
      writeFileSync(
        join(folder, 'tsconfig.json'),
        JSON.stringify({ compilerOptions: options, files: version === '5.2' ? files : [...files, 'fluent.mts'] }),
      );
      run(folder, process.execPath, compiler, '--pretty', 'false');
    });
  }
}

test("the types need none of Node's", () => {
  const compilerOptions = {
    strict: true,
    noEmit: true,
    module: 'nodenext',
    target: 'es2022',
    lib: ['es2022'],
    types: [],
  };
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions, files: ['common.cts'] }));
  assert.doesNotMatch(run(folder, process.execPath, compilers['5.2'][0], '--listFiles'), /@types/);
});

for (const [version, [compiler, nodeTypes]] of Object.entries(compilers)) {
  test(`on TypeScript ${version}, the first line about a usual mistake says what was expected`, () => {
    const compilerOptions = { strict: true, noEmit: true, module: 'nodenext', skipLibCheck: true, types: [nodeTypes] };
    writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions, files: ['mistakes.mts'] }));
    const { stdout } = spawnSync(process.execPath, [compiler, '--pretty', 'false'], { cwd: folder, encoding: 'utf8' });
    assert.doesNotMatch(stdout, /overload|Callable/i);
    for (const [index, line] of readFileSync(join(folder, 'mistakes.mts'), 'utf8').split('\n').entries()) {
      const expected = /; \/\/ (.*)/.exec(line)?.[1];
      const message = new RegExp(`^mistakes.mts\\(${index + 1},.*(\\n .*)?`, 'm').exec(stdout)?.[0];
      if (expected) assert.ok(message?.slice(0, 260).includes(expected), `${line}\n${message}`);
    }
  });
}
