import assert from 'node:assert/strict';
import { exec, execFile, execFileSync, execSync, fork, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import os, { EOL, hostname } from 'node:os';
import { join } from 'node:path';
import { env as importedEnv } from 'node:process';
import { text } from 'node:stream/consumers';
import { test } from 'node:test';
import { setImmediate as tick, setTimeout as wait } from 'node:timers/promises';
import { inspect, promisify } from 'node:util';
import { fakeEnv, fakeFn, fakeProps, faker, isolate, PASS, REMOVE, scope } from 'fakethrough';
import { descriptors, forbidLeaks, isWindows, project, refuses, run } from '../../support/helpers.js';

forbidLeaks();

const realEol = isWindows ? '\r\n' : '\n';

test('1,000 overlapping bodies see only their own fakes, and so do their children', async () => {
  const look = () => [os.hostname(), hostname(), process.version, process.env.FT_ID];
  const state = () => [descriptors(os), descriptors(process).version, descriptors(process).env, { ...process.env }];
  const [real, before] = [look(), state()];
  const body = async (id) => {
    faker(os, 'hostname', `host-${id}`);
    await wait(id % 7);
    faker(process, 'version', `v${id}`);
    fakeEnv({ FT_ID: id });
    await wait(20 + (id % 5));
    assert.deepEqual(look(), [`host-${id}`, `host-${id}`, `v${id}`, `${id}`]);
    if (id % 20 === 0)
      assert.equal((await promisify(exec)(isWindows ? 'echo %FT_ID%' : 'echo $FT_ID')).stdout, `${id}${realEol}`);
  };
  let done = false;
  const all = Promise.all(Array.from({ length: 1000 }, (_, id) => isolate(() => body(id)))).finally(() => {
    done = true;
  });
  while (!done) {
    assert.deepEqual(look(), real);
    assert.equal(process.env, importedEnv);
    await tick();
  }
  await all;
  assert.deepEqual(state(), before);
});

test('every way to start a child passes the private variables, unless it is given others', async () => {
  const script = join(project({ 'child.js': "console.log(process.env.FT_ID + ' ' + process.env.FT_OUT)" }), 'child.js');
  const { execPath } = process;
  const starters = [
    () => execSync(`"${execPath}" "${script}"`),
    () => execFileSync(execPath, [script]),
    () => spawnSync(execPath, [script], { env: { ...process.env } }).stdout,
    () => text(spawn(execPath, [script]).stdout),
    () => text(fork(script, { silent: true, execArgv: [] }).stdout),
    async () => (await promisify(execFile)(execPath, [script])).stdout,
  ];
  await scope(async () => {
    fakeEnv({ FT_OUT: 'outside' });
    const inside = isolate(async () => {
      fakeEnv({ FT_ID: 'private', FT_OUT: undefined });
      await tick();
      for (const start of starters) assert.equal(`${await start()}`, 'private undefined\n');
      assert.equal(`${execFileSync(execPath, [script], { env: { FT_ID: 'given' } })}`, 'given undefined\n');
    });
    assert.equal(`${starters[1]()}`, 'undefined outside\n');
    await inside;
  });
});

test('inner code sees the fakes outside, newest first', () =>
  scope(async () => {
    const target = { run: () => 'real' };
    const add = (name) => faker(target, 'run', () => `${name} ${target.run()}`);
    add('shared');
    fakeEnv({ FT_A: 'shared' });
    const pending = isolate(async () => {
      add('outer');
      fakeEnv({ FT_B: 'outer' });
      await tick();
      return isolate(() =>
        scope(() => {
          add('inner');
          fakeEnv({ FT_C: 'inner' });
          return [target.run(), process.env.FT_A, process.env.FT_B, process.env.FT_C];
        }),
      );
    });
    add('later');
    assert.equal(target.run(), 'later shared real');
    assert.deepEqual(await pending, ['inner later outer shared real', 'shared', 'outer', 'inner']);
  }));

/** Runs `outside` while an isolate that has run `setup` is open, and then `inside` in the isolate. */
async function alongside(setup, outside, inside) {
  const gate = new EventTarget();
  const pending = isolate(async () => {
    setup();
    await once(gate, 'open');
    inside();
  });
  outside();
  gate.dispatchEvent(new Event('open'));
  await pending;
}

test('fakeProps is private, and a real write made meanwhile lasts', async () => {
  const run = () => 'as it is';
  const target = { port: 80, gone: 1 };
  await alongside(
    () => fakeProps(target, { port: 81, gone: REMOVE, run }),
    () => {
      assert.deepEqual({ ...target }, { port: 80, gone: 1 });
      target.port = 90;
    },
    () => {
      assert.deepEqual([target.port, target.gone, target.run], [81, undefined, run]);
      target.port = 82;
      assert.equal(target.port, 82);
    },
  );
  assert.deepEqual(descriptors(target), descriptors({ port: 90, gone: 1 }));
});

test('what an isolate writes to its environment stays in it', () =>
  alongside(
    () => fakeEnv({}) && Object.assign(process.env, { FT_WRITTEN: 5 }),
    () => assert.equal('FT_WRITTEN' in process.env, false),
    () => assert.deepEqual([process.env.FT_WRITTEN, Object.hasOwn(process.env, 'FT_WRITTEN')], ['5', true]),
  ));

test("an isolate's environment prints as its variables", () =>
  isolate(() => {
    fakeEnv({ FT_ID: 1 }, { clear: true });
    assert.equal(inspect(process.env), "{ FT_ID: '1' }");
  }));

test('a named import of a value never shows a private fake', async () => {
  await alongside(
    () => faker(os, 'EOL', 'private') && faker(os, 'hostname', PASS),
    () => assert.equal(EOL, realEol),
    () => assert.deepEqual([os.EOL, EOL], ['private', realEol]),
  );
  const source = new URL('fixtures/named-import-value-never.js', import.meta.url);
  assert.equal(run(source), JSON.stringify([realEol, null]));
});

test('a fake that cannot be kept private throws', () =>
  isolate(() => {
    refuses(() => fakeEnv({ FT_ID: 1, TZ: 'Asia/Tokyo' }), 'NOT_PRIVATE', /time zone/, /scope\(\)/);
    assert.equal(process.env.FT_ID, undefined);
    refuses(() => fakeProps(new Map(), { a: 1 }), 'NOT_PRIVATE', /Map/);
    refuses(() => faker(Object.seal({ a: 1 }), 'a', 2), 'NOT_PRIVATE', /sealed/);
    refuses(() => fakeProps({ a: 1 }, {}, { snapshot: true }), 'NOT_PRIVATE', /snapshot/);
  }));

const inChildren = `
  import { execFile, execFileSync } from 'node:child_process';
  import { promisify } from 'node:util';
  const args = [process.execPath, ['-p', 'process.env.FT_ID + " " + process.env.NODE_OPTIONS']];
  const look = async () => [execFileSync(...args), (await promisify(execFile)(...args)).stdout].join('');
  const outside = await scope(() => fakeEnv({ FT_ID: 'fake' }) && look());
  assert.equal(await isolate(() => fakeEnv({ FT_ID: 'fake' }) && look()), outside);
  console.log(outside);`;

test("an isolate's children get the flags that Node adds under its permission model", () => {
  const permission = process.allowedNodeEnvironmentFlags.has('--permission') ? 'permission' : 'experimental-permission';
  const flags = [`--${permission}`, '--allow-fs-read=*', '--allow-child-process'];
  assert.match(run(inChildren, { flags }), process.versions.node < '24' ? /^fake / : /^fake .*--permission/);
});

test('an isolate raises no deprecation', () => {
  assert.match(run(inChildren, { flags: ['--pending-deprecation', '--throw-deprecation'] }), /^fake .*\nfake /);
});

test('getMockImplementation does not show an answer that is private to another isolate', async () => {
  const [usual, own] = [() => 'usual', () => 'own'];
  const fn = fakeFn(usual);
  const inside = isolate(async () => {
    fn.mockImplementation(own);
    await null;
    return fn.getMockImplementation();
  });
  assert.deepEqual([fn.getMockImplementation(), await inside], [usual, own]);
});

test("an isolate's process.env stays private after its fakeEnv is restored", () => {
  isolate(() => {
    fakeEnv({ FT_FAKED: 'faked' }).restore();
    process.env.FT_ASSIGNED = 'private';
    assert.deepEqual([process.env.FT_FAKED, process.env.FT_ASSIGNED], [undefined, 'private']);
  });
  assert.equal(process.env.FT_ASSIGNED, undefined);
});

test('a getter with no setter can be assigned while an isolate fakes it, as it can in a scope', () => {
  for (const within of [scope, isolate]) {
    const config = Object.defineProperty({}, 'port', { get: () => 80, configurable: true });
    within(() => {
      fakeProps(config, { port: 81 });
      config.port = 82;
      assert.equal(config.port, 82);
    });
    assert.equal(config.port, 80);
  }
});
