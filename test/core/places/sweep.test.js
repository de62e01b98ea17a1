import assert from 'node:assert/strict';
import { test } from 'node:test';
import { node } from '../../support/helpers.js';

test('every configurable property of the builtins and globals is restored exactly, or gives a clear error', (t) => {
  const { holders, restored, refused, wrong } = JSON.parse(node(import.meta.dirname, ['--no-warnings', 'sweep.js']));
  t.diagnostic(`${restored} members of ${holders} objects restored, ${refused.length} refused ${refused.slice(0, 5)}`);
  assert.deepEqual(wrong, []);
  assert.ok(restored > 5000 && refused.length < 10);
});
