// A test file full of mocks for each of Jest, Vitest and Sinon, before and after its port to this library.

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { jest, nodes, run, tool, vitest, work } from './kit.js';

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

test('the ports compile under strict', () => {
  assert.equal(run(folder, process.execPath, tool('typescript5/bin/tsc')), '');
});
