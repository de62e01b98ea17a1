// Writes a batch of graphs into a project, and compares two runs of it.

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { generate } from './generate.js';

export function graphProject(first, count, options) {
  const graphs = Array.from({ length: count }, (_, at) => ({ seed: first + at, ...generate(first + at, options) }));
  const own = (name) => [name, readFileSync(join(import.meta.dirname, name), 'utf8')];
  const files = Object.fromEntries([
    ...['play.js', 'on-node.js'].map(own),
    ['graphs.json', JSON.stringify(graphs.map(({ seed, modules }) => ({ seed, modules })))],
    ...graphs.flatMap(({ seed, files }) => Object.entries(files).map(([path, text]) => [`${seed}/${path}`, text])),
  ]);
  return { graphs, files };
}

/** A reload must log the same events as a first import, and so must the first import that comes after it. */
export function compareCopies(graphs, plain, copying, tally) {
  // A reload differs only in its URLs, and in the wording of the error for a missing export.
  const untagged = (story) => story.map((line) => line.replace(/\?fakethrough=\d+/, ''));
  const copies = copying.map((outcome) => ({ ...outcome, story: untagged(outcome.copied) }));
  return [
    ...compare(graphs, plain, copies, tally),
    ...compare(
      graphs,
      plain,
      copying.map(({ story }) => ({ story })),
    ),
  ];
}

export const outcomesIn = (folder) => JSON.parse(readFileSync(join(folder, 'outcomes.json'), 'utf8'));

/** Returns the faults, and adds what was faked, seen and refused to `tally`. */
export function compare(graphs, plain, opened, tally = {}) {
  assert.deepEqual([plain.length, opened.length], [graphs.length, graphs.length]);
  return graphs.flatMap(({ seed }, at) => {
    const [one, other] = [plain[at].story, opened[at].story];
    for (const key of ['faked', 'seen', 'refused']) tally[key] = (tally[key] ?? 0) + (opened[at][key] ?? 0);
    const line = [...one, undefined].findIndex((text, index) => text !== other[index]);
    if (line >= 0) return `graph ${seed}: ${one[line]} <> ${other[line]}`;
    return opened[at].wrong?.length ? `graph ${seed}: ${opened[at].wrong[0]}` : [];
  });
}
