// For a longer run: GRAPH_RUNS=20000 GRAPH_SEED=7 node test/graphs/graphs.test.js

import assert from 'node:assert/strict';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { node, project } from '../support/helpers.js';
import { flag } from '../support/process.js';
import { compare, compareCopies, graphProject, outcomesIn } from './compare.js';

const runs = Number(process.env.GRAPH_RUNS ?? 100);
const first = Number(process.env.GRAPH_SEED ?? 0) * 1e6;

function play(folder, flags, mode) {
  node(folder, ['--no-warnings', ...flags, 'on-node.js', mode]);
  return outcomesIn(folder);
}

/** Nothing if V8 itself aborts, as it does on a few graphs that require an ES module. */
function playPlain(folder) {
  try {
    return play(folder, [], 'watch');
  } catch (error) {
    if (!error.message.includes('Check failed: module')) throw error;
  }
}

function checkGraphs(t, mode, judge) {
  const options = { types: !!process.features.typescript, native: true, copied: mode === 'copy' };
  const [tally, faults] = [{ aborted: 0 }, []];
  function checkBatch(start, count) {
    const { graphs, files } = graphProject(start, count, options);
    const folder = project(files);
    const plain = playPlain(folder);
    if (plain) faults.push(...judge(graphs, plain, play(folder, flag, mode), tally));
    for (const name of [...graphs.map(({ seed }) => `${seed}`), 'node_modules'])
      rmSync(join(folder, name), { recursive: true });
    if (plain) return;
    if (count === 1) return void tally.aborted++;
    checkBatch(start, count >> 1);
    checkBatch(start + (count >> 1), count - (count >> 1));
  }
  for (let done = 0; done < runs; done += 100) checkBatch(first + done, Math.min(100, runs - done));
  t.diagnostic(`${runs} graphs, ${faults.length} faults, ${JSON.stringify(tally)}`);
  assert.deepEqual(faults, []);
  const { faked, seen, refused, aborted } = tally;
  assert.ok(faked > runs * 3 && seen > faked && refused < faked / 10 && aborted <= runs / 100);
}

test('a generated graph runs under the register hook as it does without, and its importers see each fake', (t) =>
  checkGraphs(t, 'fake', compare));

test('a reloaded graph runs as a first import does, and leaves the real one alone', (t) =>
  checkGraphs(t, 'copy', compareCopies));
