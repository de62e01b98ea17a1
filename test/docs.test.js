// Runs the examples of the README, the docs and the doc comments. The consumer tests run those that need other packages.

import assert from 'node:assert/strict';
import { existsSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from 'node:test';
import { transformSync } from 'esbuild';
import * as library from 'fakethrough';
import { node, project, read, root } from './support/helpers.js';
import { flag } from './support/process.js';

const filesIn = (folder, ending) =>
  readdirSync(join(root, folder), { recursive: true })
    .filter((name) => name.endsWith(ending))
    .map((name) => join(folder, name));
const pages = ['README.md', ...filesIn('docs', '.md')];

/** Only TypeScript is compiled. JavaScript must run as it is written, also on the oldest version of Node. */
const compile = (source) => transformSync(source, { loader: 'ts', target: 'node20' }).code;

/** The anchors that GitHub gives to the headings of a page. */
const listAnchors = (page) =>
  read(page)
    .match(/(?<=^#+ ).*/gm)
    .map((title) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );

for (const page of pages) {
  const blocks = [...read(page).matchAll(/^```(\w*)\n(.*?)^```/gms)];
  const files = {};
  assert.equal(blocks.length * 2, read(page).split('```').length - 1, `not every example of ${page} was found`);
  for (const { 1: language, 2: source, index } of blocks) {
    // A block that begins with a file name is that file, for the examples after it.
    const name = /^(?:\/\/|#) (\S*\.\w+)\n/.exec(source)?.[1];
    if (name) files[name] = source;
    // The consumers' tests run the page that needs real clients.
    if (name || page.endsWith('clients.md') || (language !== 'js' && language !== 'ts')) continue;
    const flags = /importAnew|import \* as|copies: true/.test(source) ? flag : [];
    const folder = { ...files, 'example.js': language === 'ts' ? compile(source) : source };
    test(`the example at ${page}:${read(page).slice(0, index).split('\n').length} runs`, () => {
      assert.match(source, /assert[.(]/);
      node(project(folder), [...flags, 'example.js']);
    });
  }

  test(`the links of ${page} lead to headings`, () => {
    for (const [, file, anchor] of read(page).matchAll(/\]\(([\w./-]*)#([^)]+)\)/g)) {
      assert.ok(listAnchors(file ? join(dirname(page), file) : page).includes(anchor), `${file}#${anchor}`);
    }
  });

  test(`the links of ${page} lead to files`, () => {
    const links = [...read(page).matchAll(/\]\((?!https?:)([^)#]+)/g)].map(([, link]) =>
      join(root, dirname(page), link),
    );
    assert.deepEqual(
      links.filter((link) => !existsSync(link)),
      [],
    );
  });
}

test('the examples in doc comments run', () => {
  const examples = filesIn('src', '.ts').flatMap((file) => [...read(file).matchAll(/@example\n(.*?)\*\//gs)]);
  const source = `
    import assert from 'node:assert/strict';
    import fs from 'node:fs';
    import os from 'node:os';
    import { withFakethrough } from 'fakethrough/jest';
    import fakethrough from 'fakethrough/vite';
    import { allow, guard } from 'fakethrough/guard';
    import { ${Object.keys(library)} } from 'fakethrough';
    const [beforeEach, afterEach, afterAll] = Array(3).fill((hook) => hook());
    ${examples.map(([, code]) => `{ ${code.replace(/^ \*/gm, '')} }`).join('\n')}
    console.log(activeFakes().length);`;
  assert.ok(examples.length > 20);
  assert.equal(node(project({ 'examples.js': compile(source) }), ['examples.js']), '0');
});

test('the example of npm start shows the values before, inside and after the scope', () => {
  const [before, inside, after] = node(root, ['docs/examples/quick-start.mjs']).split(/^(?:inside|after)/m);
  assert.match(inside, /'ada'.*'v99\.0\.0'.*'test'.*'debug=1'.*import fs/s);
  assert.ok(before.includes(process.version));
  assert.equal(`before${after}\n`, before);
});
