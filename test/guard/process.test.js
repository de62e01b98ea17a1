// What the guard does to a whole process.

import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { project, read, run, runFixture } from '../support/helpers.js';
import { execute } from '../support/process.js';

function runProgram(rules, status, ...flags) {
  const folder = project({ 'main.js': read('test/guard/fixtures/program.js') });
  const { stderr } = execute(folder, [process.execPath, ...flags, 'main.js', JSON.stringify(rules)], { status });
  return { stderr, wasWritten: existsSync(join(folder, 'out.txt')) };
}

test('if the hooks never run, a blocked effect still fails the process', () => {
  const { stderr, wasWritten } = runProgram({}, 1);
  assert.match(stderr, /SIDE_EFFECT.*out\.txt\n {2}from main\.js:9/);
  assert.equal(wasWritten, false);
});

test('an allowed effect prints nothing, also under --pending-deprecation', () =>
  assert.deepEqual(runProgram({ write: ['out.txt'] }, 0, '--pending-deprecation'), { stderr: '', wasWritten: true }));

test('report lets the effect happen, prints it once, and gives the rules', () => {
  const { stderr, wasWritten } = runProgram({ report: true }, 0);
  assert.deepEqual([wasWritten, stderr.match(/side effect happened: write .*out\.txt/g).length], [true, 1]);
  assert.match(stderr, /would allow those effects: \{ write: \['out\.txt'\] \}/);
});

test('under the permission model, guard throws', () => {
  const permission = process.allowedNodeEnvironmentFlags.has('--permission')
    ? '--permission'
    : '--experimental-permission';
  assert.match(
    runProgram({}, 1, permission, '--allow-fs-read=*').stderr,
    /cannot intercept anything under --permission/,
  );
});

test('guard throws if a call does not reach what it has patched', () => {
  const source = `import { guard } from 'fakethrough/guard'; process.kill = () => true;
    try { guard({ beforeEach: [], afterEach: [], afterAll: [] }); } catch (error) { console.log(error.code, error.message); }`;
  assert.match(run(source), /^NO_EFFECT .*process\.kill does not go through/);
});

test('the main entry does not contain the guard', () =>
  assert.doesNotMatch(read('dist/index.mjs'), /cares_wrap|Blocked a real/));

test('memory does not grow with the number of allowed effects', () => {
  const growth = Number(
    runFixture(new URL('fixtures/many-writes.js', import.meta.url), { files: {}, flags: ['--expose-gc'] }),
  );
  assert.ok(growth < 20, `${growth} bytes for each effect`);
});

for (const [runner, hooks] of [
  ['node:test', "await import('node:test')"],
  ['a runner whose hooks never run', '{ beforeEach: [], afterEach: [], afterAll: [] }'],
]) {
  test(`under ${runner}, a blocked call that crashes the file while it loads is explained once`, () => {
    const folder = project({
      'main.js': `import fs from 'node:fs'; import { guard } from 'fakethrough/guard';
        guard(${hooks});
        fs.writeFileSync('notes.txt', '');`,
    });
    const { stderr } = execute(folder, [process.execPath, 'main.js'], { status: 'failure' });
    assert.equal(stderr.match(/Blocked a real side effect: write .*notes\.txt/g)?.length, 1);
  });
}
