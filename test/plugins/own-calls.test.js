import assert from 'node:assert/strict';
import { test } from 'node:test';
import { runFixture } from '../support/helpers.js';
import { flag } from '../support/process.js';

const files = {
  'clock.js': "import './plain.cjs'; const base = () => 1; export const now = () => base(); export default () => 2;",
  'plain.cjs': "const { join } = require('node:path'); exports.sep = () => join('a');",
};

test('no fake sees a call by the library: at install, call and restore, or in a cold import', () => {
  const output = runFixture(new URL('fixtures/spy-on-every-builtin.js', import.meta.url), { files, flags: flag });
  const { spies, results, seen } = JSON.parse(output);
  assert.deepEqual(seen, []);
  assert.ok(spies > 900, `${spies} spies`);
  assert.deepEqual(new Set(results), new Set(['fake']));
});
