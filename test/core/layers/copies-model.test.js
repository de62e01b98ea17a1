// Random runs of fakes on one function that several places hold, compared with a model after each step.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { node, project, read } from '../../support/helpers.js';
import { flag } from '../../support/process.js';

test('any run of fakes with copies and without matches the model, and leaves no trace', () => {
  const folder = project({
    'rates.cjs': "exports.rate = globalThis.rate = () => 'real';",
    'alias.cjs': 'exports.other = globalThis.rate;',
    'user.js':
      "import rates from './rates.cjs'; const { rate } = rates, again = rate; export const held = () => [rate, again];",
    'play.js': read('test/core/layers/copies-model.js'),
  });
  const fastCheck = import.meta.resolve('fast-check');
  assert.equal(node(folder, [...flag, 'play.js', fastCheck]), 'done');
});
