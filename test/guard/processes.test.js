// Every function of child_process, and process.kill, checked against what the child does.

import assert from 'node:assert/strict';
import childProcess from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { setTimeout } from 'node:timers/promises';
import { promisify } from 'node:util';
import {
  assertAllowed,
  assertBlocked,
  checkAgainstWorld,
  isWindows,
  runTest,
  scratch,
  startGuard,
  unguarded,
} from './kit.js';

const captured = { ...childProcess, kill: process.kill };
const script = join(scratch, 'mark.cjs');
const marks = join(scratch, 'marks');
fs.writeFileSync(script, `require('fs').appendFileSync(${JSON.stringify(marks)}, 'x');`);
fs.writeFileSync(marks, '');
startGuard();

const node = process.execPath;
const line = `"${node}" "${script}"`;
const quiet = { stdio: 'ignore' };
const ATTEMPTS = {
  spawn: (api) => once(api.spawn(node, [script]), 'exit'),
  'spawn with a shell': (api) => once(api.spawn(line, { shell: true, ...quiet }), 'exit'),
  fork: (api) => once(api.fork(script, { execArgv: [], stdio: ['ignore', 'ignore', 'ignore', 'ipc'] }), 'exit'),
  exec: (api) => promisify(api.exec)(line),
  execFile: (api) => promisify(api.execFile)(node, [script]),
  spawnSync: (api) => assert.ifError(api.spawnSync(node, [script]).error),
  execSync: (api) => api.execSync(line),
  execFileSync: (api) => api.execFileSync(node, [script]),
  ChildProcess(api) {
    const child = new api.ChildProcess();
    child.spawn({ file: node, args: [node, script], ...quiet });
    return once(child, 'exit');
  },
};

for (const [source, api] of Object.entries({ current: childProcess, captured })) {
  for (const [name, attempt] of Object.entries(ATTEMPTS)) {
    test(`${source} ${name}`, async () => {
      const message = await checkAgainstWorld(
        () => attempt(api),
        () => fs.readFileSync(marks, 'utf8'),
      );
      assert.match(message, /run .*mark\.cjs.*from .*processes\.test\.js:\d+.*allow\(\{ spawn: \['node'\] \}\)/s);
    });
  }
}

test('a rule allows the start of a command line, in whole words', async () => {
  const run = () => childProcess.execFileSync(node, ['-p', '1']);
  for (const rule of ['node', 'node -p', 'node -p 1', node, / -p 1$/]) await assertAllowed(run, { spawn: [rule] });
  for (const rule of ['nod', 'node -', 'node -p 1 2', '-p', /^-p/]) await assertBlocked(run, { spawn: [rule] });
});

test('in a shell, every command must be allowed', async () => {
  const run = (command) => () => childProcess.execSync(command);
  const rules = { spawn: ['echo'] };
  const [allowed, blocked] = [
    ['echo a', 'echo a && echo b', 'echo "a && mkdir b"', 'echo a 2>&1'],
    ['echo a && mkdir b', 'echo a || mkdir b', 'echo a | mkdir b', 'echo a & mkdir b', 'echo a > b'],
  ];
  if (!isWindows) {
    allowed.push("echo '$(mkdir b)'", 'echo a >/dev/null');
    blocked.push(
      'echo a; mkdir b',
      'echo a\nmkdir b',
      'echo $(mkdir b)',
      'echo "$(mkdir b)"',
      'echo `mkdir b`',
      `echo "'$(mkdir b)'"`,
    );
  }
  for (const command of allowed) await assertAllowed(run(command), rules);
  for (const command of blocked) await assertBlocked(run(command), rules);
  assert.equal(fs.existsSync('b'), false);
});

test('the advice for a script that redirects is its whole line', () =>
  checkAgainstWorld(
    () => childProcess.execSync('echo a > redirected'),
    () => fs.existsSync('redirected'),
  ));

const idle = ['-e', 'setTimeout(() => {}, 60000)'];

/** Starts a process that is not a child of this one, and returns its id. */
async function startGrandchild() {
  const source = `const child = require('child_process').spawn(process.execPath, ${JSON.stringify(idle)}, { stdio: 'ignore', detached: true });
    child.on('exit', () => console.log('exited')); console.log(child.pid);`;
  let parent;
  await unguarded(() => {
    parent = childProcess.spawn(node, ['-e', source]);
  });
  const pid = Number((await once(parent.stdout, 'data'))[0]);
  const exited = once(parent.stdout, 'data').then(() => true);
  return { pid, exited };
}

for (const [source, kill] of Object.entries({ current: process.kill, captured: captured.kill })) {
  test(`${source} process.kill`, async () => {
    const { pid, exited } = await startGrandchild();
    await assertAllowed(() => kill(pid, 0));
    const { caught, failure } = await runTest(() => kill(pid));
    assert.deepEqual([caught.code, await Promise.race([exited, setTimeout(100, false)])], ['EPERM', false]);
    assert.ok(failure.message.endsWith(`allow({ signal: [${pid}] })`));
    await assertAllowed(() => kill(pid), { signal: [pid] });
    assert.equal(await exited, true);
  });
}

test('a signal to a child, or to this process, needs no rule', () =>
  assertAllowed(
    async () => {
      const child = childProcess.spawn(node, idle, quiet);
      process.kill(child.pid);
      await once(child, 'exit');
      if (!isWindows) process.kill(process.pid, 'SIGWINCH');
    },
    { spawn: ['node'] },
  ));
