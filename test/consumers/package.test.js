import assert from 'node:assert/strict';
import { cpSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { root, run, tool, work } from './kit.js';

const tarball = join(
  work,
  readdirSync(work).find((name) => name.endsWith('.tgz')),
);
const scratch = mkdtempSync(join(tmpdir(), 'fakethrough-'));
after(() => rmSync(scratch, { recursive: true }));

function assertExampleRan(output) {
  const [, before, inside, afterwards] = /^before (.*)^inside (.*)^after (.*)/ms.exec(output);
  assert.match(inside, /'ada'.*'v99\.0\.0'.*'test'.*'debug=1'.*import fs/s);
  assert.match(before, /ENOENT.*import fs/s);
  assert.equal(afterwards.trim(), before.trim());
}

/** A repository with the files of this one, as they are now. */
function repository() {
  const folder = mkdtempSync(join(scratch, 'repository-'));
  const files = run(root, 'git', 'ls-files', '--cached', '--others', '--exclude-standard').trim().split('\n');
  for (const file of files) cpSync(join(root, file), join(folder, file));
  run(folder, 'git', 'init');
  run(folder, 'git', 'add', '.');
  run(folder, 'git', '-c', 'user.name=test', '-c', 'user.email=test@example.invalid', 'commit', '-m', 'Copy');
  return folder;
}

for (const [name, source] of Object.entries({
  'the tarball': () => tarball,
  'a git URL': () => `git+${pathToFileURL(repository())}`,
})) {
  test(`installed from ${name} into an empty folder, the example runs`, () => {
    const folder = mkdtempSync(join(scratch, 'user-'));
    writeFileSync(join(folder, 'package.json'), '{}');
    run(folder, 'npm', 'install', '--no-audit', source());
    assert.deepEqual(
      readdirSync(join(folder, 'node_modules')).filter((each) => each[0] !== '.'),
      ['fakethrough'],
    );
    cpSync(join(root, 'docs/examples/quick-start.mjs'), join(folder, 'example.mjs'));
    assertExampleRan(run(folder, process.execPath, 'example.mjs'));
  });
}

test('npm start works alone on a fresh clone', () =>
  assertExampleRan(run(repository(), 'npm', 'start').replace(/^npm warn.*$/gm, '')));

test('publint passes', () => {
  assert.match(run(work, process.execPath, tool('publint/src/cli.js'), 'run', tarball, '--strict'), /All good/);
});

test('arethetypeswrong passes', () => {
  assert.match(run(work, process.execPath, tool('@arethetypeswrong/cli/dist/index.js'), tarball), /No problems found/);
});
