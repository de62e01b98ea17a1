// A test file full of mocks for each of Jest, Vitest and Sinon, before and after its port to this library.

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { apps, jest, mocha, nodes, run, tool, vitest, work } from './kit.js';

const folder = join(work, 'ports');
const transform = { '\\.ts$': ['fakethrough/jest', { transformer: '@swc/jest' }] };
const runners = {
  jest: [jest, '-c', JSON.stringify({ transform })],
  vitest: [vitest, 'run'],
  sinon: ['-r', 'ts-node/register', '--no-experimental-strip-types'],
};

for (const [name, args] of Object.entries(runners)) {
  test(`the port from ${name} passes, has no mock or cast left, and is no longer`, (t) => {
    const [before, after] = ['before', 'after'].map((age) => {
      const file = `${name}.${age}.test.ts`;
      assert.match(run(folder, nodes[24], ...args, file), /4 passed|pass 3/);
      return readFileSync(join(folder, file), 'utf8');
    });
    assert.doesNotMatch(after, /\b(jest|vi|sinon)\.|(?<!\*) as |\bany\b(?!\()/);
    const sizes = [before, after].map((text) => [text.split('\n').length, text.length]);
    t.diagnostic(`lines and characters: ${sizes.join(' to ')}`);
    assert.ok(sizes[1][0] <= sizes[0][0] && sizes[1][1] <= sizes[0][1]);
  });
}

const doubles = join(apps.work, 'doubles');
const withJest = [jest, '-c', JSON.stringify({ preset: 'ts-jest' })];

for (const [name, args] of Object.entries({
  'nest.*.test.ts': withJest,
  'express.*.test.ts': ['--import', 'tsx', mocha],
  'react.*.test.tsx': withJest,
})) {
  test(`the port of ${name} passes, and has no other mock and no cast left`, (t) => {
    const [before, after] = ['before', 'after'].map((age) => {
      const file = name.replace('*', age);
      assert.match(run(doubles, nodes[24], ...args, file), /4 passed|3 passing/);
      return readFileSync(join(doubles, file), 'utf8');
    });
    assert.doesNotMatch(after, /\b(jest|vi|sinon)\.|(?<!\*) as |\bany\b/);
    // The lines that set up doubles or assert on them: those that differ, and the assertions that stay. No import counts.
    const size = (text, other) =>
      text
        .split('\n')
        .filter((line) => !line.startsWith('import') && (!other.includes(`${line}\n`) || /toHaveBeenCalled/.test(line)))
        .join('')
        .replace(/\s+/g, ' ').length;
    t.diagnostic(
      `characters: ${size(before, after)} to ${size(after, before)}; of the file: ${before.length} to ${after.length}`,
    );
    assert.ok(size(after, before) < size(before, after));
  });
}

test('the ports compile under strict', () => {
  for (const project of [folder, doubles])
    assert.equal(run(project, process.execPath, tool('typescript5/bin/tsc')), '');
});
