// Plays the graphs of a project on Node's own loader. The argument says whether to fake their exports too, or to reload them.

import { readFileSync, writeFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { importAnew } from 'fakethrough';
import { fakeEach, observe } from './play.js';

// A failed graph may leave a rejection that no import is there to hear.
process.on('unhandledRejection', () => {});
const [mode] = process.argv.slice(2);

/** Loads each module through a file of the graph, so that all of them belong to one `importAnew` call. */
const loaderOf =
  ({ load }, { seed }) =>
  ({ path, isJson }) =>
    load(pathToFileURL(`${seed}/${path}`).href, isJson ? { with: { type: 'json' } } : undefined);

const outcomes = [];
for (const graph of JSON.parse(readFileSync('graphs.json', 'utf8'))) {
  const root = `./${graph.seed}/root.mjs`;
  const first = mode === 'copy' && (await observe(graph, loaderOf(await importAnew(() => import(root)), graph)));
  const faked = first && fakeEach(graph, first);
  const seen = await observe(graph, loaderOf(await import(root), graph));
  outcomes.push({ story: seen.story, copied: first?.story, ...faked, ...(mode === 'fake' && fakeEach(graph, seen)) });
}
writeFileSync('outcomes.json', JSON.stringify(outcomes));
