// Runs the guard in this process, with hooks that the tests call themselves. The project is a new folder in temp.

import assert from 'node:assert/strict';
import fs from 'node:fs';
import os from 'node:os';
import { join } from 'node:path';
import { allow, guard } from 'fakethrough/guard';

export const project = fs.realpathSync.native(fs.mkdtempSync(join(os.tmpdir(), 'fakethrough-project-')));
export const scratch = fs.realpathSync.native(fs.mkdtempSync(join(os.tmpdir(), 'fakethrough-scratch-')));
export const home = join(scratch, 'home');
export const isWindows = process.platform === 'win32';
fs.mkdirSync(home);
process.env.HOME = process.env.USERPROFILE = home;
process.chdir(project);

const EVERYTHING = { write: true, spawn: true, connect: true, signal: true };
process.on('exit', () => {
  allow(EVERYTHING);
  process.chdir(os.tmpdir());
  for (const folder of [project, scratch]) fs.rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
});

let hooks;

export function startGuard(rules) {
  hooks = { beforeEach: [], afterEach: [], afterAll: [] };
  guard(hooks, rules);
}

/** Calls one of the guard's hooks, and returns the error that it throws. */
export function runHook(name) {
  try {
    for (const hook of hooks[name]) hook();
  } catch (error) {
    return error;
  }
}

/** Runs `body` as a test that catches every error. `failure` is the error with which the guard fails that test. */
export async function runTest(body, rules) {
  runHook('beforeEach');
  if (rules) allow(rules);
  let caught;
  try {
    await body();
  } catch (error) {
    caught = error;
  }
  return { caught, failure: runHook('afterEach') };
}

export async function assertAllowed(body, rules) {
  const { caught, failure } = await runTest(body, rules);
  assert.ifError(failure ?? caught);
}

/** Returns the guard's message. */
export async function assertBlocked(body, rules) {
  const { failure, caught } = await runTest(body, rules);
  assert.equal(failure?.code, 'SIDE_EFFECT', caught?.stack ?? 'the guard saw no effect');
  return failure.message;
}

export const unguarded = (body) => assertAllowed(body, EVERYTHING);

/** Returns the rules that a message advises. */
export const advisedRules = (message) => new Function(`return ${/allow\((.*)\)$/m.exec(message)[1]}`)();

/**
 * The oracle. While `attempt` is blocked, `observe` must see no change in the world, and the code must get an error. With
 * the rule that the message advises, the world must change. Returns that message.
 */
export async function checkAgainstWorld(attempt, observe) {
  const before = await observe();
  const { caught, failure } = await runTest(attempt);
  assert.deepEqual(await observe(), before);
  assert.equal(failure?.code, 'SIDE_EFFECT', caught?.stack);
  assert.ok(caught, 'the call did not fail');
  await assertAllowed(attempt, advisedRules(failure.message));
  assert.notDeepEqual(await observe(), before);
  return failure.message;
}

/** Gives the project a fresh folder `data` with a few files. */
export const resetFiles = () =>
  unguarded(() => {
    fs.rmSync('data', { recursive: true, force: true });
    for (const folder of ['data/empty', 'data/tree/inner']) fs.mkdirSync(folder, { recursive: true });
    for (const file of ['data/file', 'data/other', 'data/tree/inner/leaf']) fs.writeFileSync(file, file);
    if (!isWindows) fs.symlinkSync('file', 'data/link');
  });

/** Describes everything in `data`. The change time also shows a `chown` to the same owner. */
export function observeFiles() {
  return fs
    .readdirSync('data', { recursive: true })
    .sort()
    .map((name) => {
      const stats = fs.lstatSync(join('data', name), { bigint: true });
      return [name, stats.mode, stats.size, stats.mtimeNs, stats.ctimeNs];
    });
}
