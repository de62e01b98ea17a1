// The rules, the lifetime of `allow`, blame, and messages. test/consumers/guard.test.js runs the real test runners.

import assert from 'node:assert/strict';
import childProcess from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { test } from 'node:test';
import { setImmediate as tick } from 'node:timers/promises';
import { FakerError, fakeAll, faker, isolate, mapping, PASS, restoreAll, scope } from 'fakethrough';
import { allow, guard } from 'fakethrough/guard';
import { assertAllowed, assertBlocked, project, runHook, runTest, startGuard } from './kit.js';

const write = (name = 'out') => fs.writeFileSync(name, '');
const canWrite = (name) => {
  try {
    write(name);
    return true;
  } catch {
    return false;
  }
};
const binding = process.binding('fs');
const hooks = () => ({ beforeEach: [], afterEach: [], afterAll: [] });

test('a bad rule or hook is an error, and installs nothing', () => {
  const { unlink } = binding;
  const given = hooks();
  const rules = [
    null,
    [],
    'out',
    { writes: [] },
    { write: 'out' },
    { write: [''] },
    { write: [1] },
    { spawn: [' '] },
    { signal: ['1'] },
    { report: 'yes' },
    ...['http://localhost', 'localhost:http', 'localhost:70000', '5432', '', /a/].map((entry) => ({
      connect: [entry],
    })),
  ];
  for (const rule of rules) {
    assert.throws(() => guard(given, rule), { name: 'FakerError', code: 'INVALID_ARGUMENT' });
    assert.throws(() => allow(rule), { code: 'INVALID_ARGUMENT' });
  }
  assert.throws(() => allow({ report: true }), /has no rule 'report'/);
  for (const name of Object.keys(given))
    assert.throws(() => guard({ ...given, [name]: undefined }), /the runner's hooks/);
  assert.throws(() => guard(), FakerError);
  assert.deepEqual([binding.unlink, given], [unlink, hooks()]);
});

test('calling guard twice, through import or require, wraps nothing twice, and the later rules apply', async () => {
  createRequire(import.meta.url)('fakethrough/guard').guard(hooks(), { write: true });
  const wrappers = () => [binding.unlink, fs.rm, fetch, process._kill];
  const first = wrappers();
  startGuard();
  assert.deepEqual(wrappers(), first);
  await assertBlocked(write);
});

test('the error names the effect, the line and the rule', async () => {
  const { failure } = await runTest(() => canWrite('notes.txt'));
  assert.ok(failure instanceof FakerError);
  const [head, from, advice, frame] = failure.stack.split('\n');
  assert.equal(head, `FakerError [SIDE_EFFECT]: Blocked a real side effect: write ${join(project, 'notes.txt')}`);
  assert.match(from, /^ {2}from write \(.*guard\.test\.js:\d+:\d+\)$/);
  assert.equal(advice, "  Fake the call, or allow it with allow({ write: ['notes.txt'] })");
  assert.match(frame, /^ +at write /);
});

test('each distinct effect is listed once, and a long list is cut', async () => {
  const message = await assertBlocked(() => [1, 1, 2, 3, 4, 5, 6, 7].map((name) => canWrite(`out/${name}`)));
  assert.equal(message.match(/Blocked a real/g).length, 5);
  assert.match(message, /Blocked 2 more.*allow\(\{ write: \['out'\] \}\)/s);
});

test('the error says why a fake did not handle the call', async () => {
  const { writeFileSync } = fs;
  const options = { propagate: false, record: false };
  const explain = (install, run = write) => scope(() => install() && assertBlocked(run));
  const throwing = (error) => () =>
    faker(
      fs,
      'writeFileSync',
      () => {
        throw error;
      },
      options,
    );
  assert.match(
    await explain(throwing(new Error('no such file'))),
    /\n {2}faker\(fs, 'writeFileSync'\) fell through, because its fake threw: no such file\n/,
  );
  assert.match(await explain(throwing(new TypeError('typo'))), /threw: TypeError: typo/);
  assert.match(await explain(() => faker(fs, 'writeFileSync', PASS)), /returned PASS\n/);
  assert.match(await explain(() => faker(fs, 'writeFileSync', mapping({}))), /had no entry/);
  assert.match(
    await explain(() => faker(fs, 'writeFileSync', () => write('other'))),
    /The fake of .* made this call itself/,
  );
  const bypassed = /faker\(fs, 'writeFileSync'\) was bypassed, because the code captured a reference/;
  assert.match(
    await explain(
      () => faker(fs, 'writeFileSync', undefined),
      () => writeFileSync('out', ''),
    ),
    bypassed,
  );
  const copy = () => fs.promises.cp(import.meta.filename, 'out');
  assert.match(await explain(() => faker(fs.promises, 'cp', async () => PASS), copy), /'cp'\) fell through/);
  const run = () => childProcess.execFileSync(process.execPath, ['-v']);
  assert.match(
    await explain(() => faker(childProcess, 'execFileSync', (_, __, { cwd }) => cwd, options), run),
    /threw: TypeError/,
  );
});

test("no fake sees the guard's own calls, and a faked working directory does not mislead it", () =>
  scope(async () => {
    const { writeFileSync } = fs;
    const { fakes } = fakeAll(fs, {}, { otherwise: undefined });
    faker(process, 'cwd', join(project, 'allowed'));
    await assertBlocked(() => writeFileSync('out', ''), { write: ['allowed'] });
    assert.deepEqual(
      Object.values(fakes).flatMap(({ args }) => args),
      [],
    );
  }));

test('allow lasts for its scope, else for its test, else for the file, and restoreAll does not end it', async () => {
  const seen = [];
  await runTest(async () => {
    await scope(async () => {
      allow({ write: ['scoped'] });
      await tick();
      seen.push(canWrite('scoped'));
    });
    allow({ write: ['test'] });
    restoreAll();
    seen.push(canWrite('scoped'), canWrite('test'));
  });
  const handle = allow({ write: ['file'] });
  await runTest(() => seen.push(canWrite('test'), canWrite('file')));
  await runTest(() => seen.push(canWrite('file'), handle.active));
  handle[Symbol.dispose]();
  await runTest(() => seen.push(canWrite('file'), handle.active));
  assert.deepEqual(seen, [true, false, true, false, true, true, true, false, false]);
  assert.equal(handle.label, 'allow({ write })');
});

test('allow is private inside isolate', async () => {
  const attempt = (isAllowed) =>
    isolate(async () => {
      if (isAllowed) allow({ write: ['private'] });
      await tick();
      return fs.promises.writeFile('private', '').then(
        () => true,
        () => false,
      );
    });
  let results;
  await assertBlocked(async () => {
    results = await Promise.all([attempt(true), attempt(false)]);
  });
  assert.deepEqual(results, [true, false]);
});

test('an effect outside a test, or among concurrent tests, fails the file and no test', () => {
  canWrite('at-the-top');
  runHook('beforeEach');
  canWrite('before-the-second-began');
  runHook('beforeEach');
  canWrite('during-both');
  allow({ write: ['shared'] });
  assert.equal(runHook('afterEach'), undefined);
  assert.equal(canWrite('shared'), true);
  assert.equal(runHook('afterEach'), undefined);
  const { message } = runHook('afterAll');
  for (const part of ['at-the-top', 'during-both', 'before-the-second', 'whole file fails'])
    assert.ok(message.includes(part), part);
  assert.equal(runHook('afterAll'), undefined);
});

test('a spy of node:test that calls through is not taken for a tool', (t) => {
  t.mock.method(fs, 'writeFileSync');
  return assertBlocked(write);
});

test('after serves for afterAll', async () => {
  const after = [];
  guard({ beforeEach: [], afterEach: [], after });
  assert.equal(after.length, 1);
  startGuard({ write: ['out'] });
  await assertAllowed(write);
});
