import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import os from 'node:os';
import { test } from 'node:test';
import { inspect } from 'node:util';
import { fakeEnv, fakeProps, faker, isolate, PASS, REMOVE, scope } from 'fakethrough';
import { forbidLeaks, isWindows, refuses, run } from '../support/helpers.js';

forbidLeaks();

const { env } = process;
Object.assign(env, { FT_A: 'a', FT_B: 'b', FT_C: 'c' });
const start = { ...env };
const ours = () => Object.fromEntries(Object.entries(process.env).filter(([name]) => name.startsWith('FT_')));
const inChild = (code) => execFileSync(process.execPath, ['-p', code], { encoding: 'utf8' }).trim();

test('variables are set, overridden and unset in one call, in place', () => {
  scope(() => {
    fakeEnv({ FT_A: undefined, FT_B: null, FT_C: REMOVE, FT_N: 1.5, FT_T: false, FT_I: 10n, FT_E: '' });
    assert.deepEqual(ours(), { FT_N: '1.5', FT_T: 'false', FT_I: '10', FT_E: '' });
    assert.equal(process.env, env);
    env.FT_A = 'changed by the test';
  });
  assert.deepEqual({ ...env }, start);
});

test('a child process, the home folder and the time zone follow, and come back', () => {
  const look = () => [inChild('process.env.FT_A'), os.homedir(), new Date(0).getHours()];
  const before = look();
  scope(() => {
    fakeEnv({ FT_A: 'fake', [isWindows ? 'USERPROFILE' : 'HOME']: '/somewhere', TZ: 'Asia/Tokyo' });
    assert.deepEqual(look(), ['fake', '/somewhere', 9]);
    scope(() => {
      fakeEnv({ TZ: 'America/New_York' });
      assert.equal(new Date(0).getHours(), 19);
    });
    assert.equal(new Date(0).getHours(), 9);
  });
  assert.deepEqual(look(), before);
});

test('a snapshot puts back the time zone that the test has set', () => {
  const source = `
    const hour = () => new Date(0).getHours();
    const before = hour();
    const inside = scope(() => fakeEnv({}, { snapshot: true }) && (process.env.TZ = 'Asia/Tokyo') && hour());
    console.log(inside, hour() === before);`;
  assert.equal(run(source), '9 true');
});

for (const open of [scope, isolate]) {
  test(`in ${open.name}(), clear starts from empty and snapshot undoes every change`, () =>
    open(() => {
      const cleared = fakeEnv({ FT_ONLY: 1 }, { clear: true });
      assert.deepEqual({ ...process.env }, { FT_ONLY: '1' });
      assert.equal(inChild('process.env.FT_ONLY + process.env.FT_A'), '1undefined');
      process.env.FT_STRAY = 'x';
      cleared.restore();
      assert.deepEqual({ ...process.env }, start);

      const snapshot = fakeEnv({}, { snapshot: true });
      Object.assign(process.env, { FT_A: 'changed', FT_STRAY: 'x' });
      delete process.env.FT_B;
      snapshot.restore();
      assert.deepEqual({ ...process.env }, start);
    }));

  test(`in ${open.name}(), fakeEnv, fakeProps and faker stack on one variable`, () =>
    open(() => {
      const first = fakeEnv({ FT_A: 1 });
      const second = fakeProps(process.env, { FT_A: undefined });
      const third = faker(process.env, 'FT_A', () => `was ${process.env.FT_A}`);
      const fourth = faker(process.env, 'FT_A', PASS);
      assert.deepEqual([process.env.FT_A, third.calls.length, third.original], ['was undefined', 1, undefined]);
      second.restore();
      third.restore();
      assert.equal(process.env.FT_A, '1');
      first.restore();
      assert.deepEqual([process.env.FT_A, fourth.calls[0].by], ['a', 'original']);
    }));

  test(`in ${open.name}(), bad names and values throw, and no message shows a value`, () =>
    open(() => {
      const bad = [{ '': 'secret' }, { 'A=secret': 1 }, { 'A\0secret': 1 }, { A: 'secret\0' }, { A: ['secret'] }];
      bad.push({ A: { secret: 1 } }, { A: () => 'secret' }, { A: Symbol('secret') }, { [Symbol('A')]: 'secret' });
      for (const variables of bad) {
        const error = refuses(() => fakeEnv({ FT_A: 'secret', ...variables }), 'INVALID_VARIABLE');
        assert.doesNotMatch(inspect(error), /secret/);
      }
      assert.doesNotMatch(refuses(() => fakeEnv('A=secret'), 'INVALID_ARGUMENT').message, /secret/);
      assert.deepEqual({ ...process.env }, start);
      assert.equal(fakeEnv({ FT_A: 'secret', FT_B: 1 }).label, 'fakeEnv({ FT_A, FT_B })');
    }));

  test(`in ${open.name}(), names ignore case where the environment does, as on Windows`, () => {
    const held = { Path: 'real' };
    const spelt = (name) => Object.keys(held).find((key) => key.toUpperCase() === name.toUpperCase?.()) ?? name;
    const traps = ['get', 'has', 'deleteProperty', 'getOwnPropertyDescriptor'].map((trap) => [
      trap,
      (_, name) => Reflect[trap](held, spelt(name)),
    ]);
    const set = (_, name, value) => Reflect.set(held, spelt(name), value);
    const standIn = fakeProps(process, { env: new Proxy(held, { ...Object.fromEntries(traps), set }) });
    open(() => {
      const [upper, lower, unset] = [fakeEnv({ PATH: 1 }), fakeEnv({ path: 2 }), fakeEnv({ pATH: undefined })];
      assert.deepEqual({ ...process.env }, {});
      upper.restore();
      unset.restore();
      assert.deepEqual({ ...process.env }, { Path: '2' });
      lower.restore();
      assert.deepEqual({ ...process.env }, { Path: 'real' });
      fakeEnv({ PATH: 3 }, { clear: true });
      assert.equal(process.env.path, '3');
    });
    standIn.restore();
    assert.deepEqual([held, { ...env }], [{ Path: 'real' }, start]);
  });
}

test('names keep their case elsewhere, even under a faked platform', { skip: isWindows }, () =>
  scope(() => {
    fakeProps(process, { platform: 'win32' });
    fakeEnv({ ft_a: 'lower' });
    assert.deepEqual([env.ft_a, env.FT_A], ['lower', 'a']);
  }),
);

test('after process.env was swapped for a copy, both change', () =>
  scope(() => {
    fakeProps(process, { env: { ...env } });
    fakeEnv({ FT_A: 2 });
    assert.deepEqual([process.env.FT_A, env.FT_A], ['2', '2']);
  }));

test('a time zone that cannot take effect gives a warning', () => {
  const source = `import { isMainThread, Worker } from 'node:worker_threads';
    process.removeAllListeners('warning').on('warning', ({ code, message }) => console.log(code, message));
    const valid = ['Asia/Tokyo', 'Asia/Kolkata', 'UTC', 'EST5EDT', 'Australia/Sydney', ...(${isWindows} ? [] : ['UTC+3', 'ABC-3', ':Europe/Berlin', ''])];
    for (const TZ of isMainThread ? [...valid, 'Europe/Berln', 'Europe/Berln'] : ['Asia/Tokyo']) scope(() => fakeEnv({ TZ }));
    if (isMainThread) new Worker(import.meta.filename);`;
  const warnings = run(source).split('\n');
  assert.equal(warnings.length, 2, warnings.join('\n'));
  assert.match(warnings[0], /^TZ_IGNORED .*'Europe\/Berln'.*does not know/);
  assert.match(warnings[1], /^TZ_IGNORED .*'Asia\/Tokyo'.*worker thread/);
});
