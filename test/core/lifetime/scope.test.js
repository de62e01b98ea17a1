import assert from 'node:assert/strict';
import { once } from 'node:events';
import os from 'node:os';
import { describe, test } from 'node:test';
import { setImmediate as tick } from 'node:timers/promises';
import { transformSync } from 'esbuild';
import { activeFakes, fakeEnv, fakeProps, faker, restoreAll, restoreEach, scope, withFakes } from 'fakethrough';
import { refuses, run } from '../../support/helpers.js';

const boom = new Error('boom');
const labels = () => activeFakes().map((fake) => fake.label);

test('a scope returns what its body returns, and restores its fakes', async () => {
  const target = { port: 80 };
  const body = () => faker(target, 'port', 81) && target.port;
  assert.equal(scope(body), 81);
  assert.equal(await scope(() => tick().then(body)), 81);
  assert.deepEqual([target.port, labels()], [80, []]);
  refuses(() => scope(Promise.resolve()), 'INVALID_ARGUMENT', /function/);
});

test("the body's error reaches the caller, also when a restore fails", async () => {
  const body = () => {
    const target = { port: 80 };
    fakeEnv({ FT_MODE: 1 });
    faker(target, 'port', 81);
    Object.freeze(target);
    throw boom;
  };
  const warnings = [];
  const listeners = process.listeners('warning');
  process.removeAllListeners('warning').on('warning', (warning) => warnings.push(warning.code));
  assert.throws(() => scope(body), boom);
  await assert.rejects(
    scope(async () => body()),
    boom,
  );
  await tick();
  for (const listener of listeners) process.on('warning', listener);
  assert.deepEqual([process.env.FT_MODE, labels(), warnings], [undefined, [], ['RESTORE_FAILED', 'RESTORE_FAILED']]);
});

test('overlapping scopes own their fakes and no others', async () => {
  const target = { a: 0, b: 0, c: 0 };
  const gate = new EventTarget();
  const slow = scope(async () => {
    await tick();
    faker(target, 'a', 1);
    await once(gate, 'open');
  });
  const quick = scope(async () => {
    await tick();
    faker(target, 'b', 1);
  });
  const outside = faker(target, 'c', 1);
  await quick;
  assert.deepEqual({ ...target }, { a: 1, b: 0, c: 1 });
  gate.dispatchEvent(new Event('open'));
  await slow;
  assert.deepEqual(activeFakes(), [outside]);
  outside.restore();
});

test('a fake made after its scope has ended goes to the nearest open one, or to none', async () => {
  const target = { port: 80 };
  const late = () => {
    let made;
    scope(() => {
      made = tick().then(() => faker(target, 'port', 81));
    });
    return made;
  };
  await scope(async () => assert.equal((await late()).active, true));
  assert.equal(target.port, 80);
  const stray = await late();
  assert.deepEqual(activeFakes(), [stray]);
  stray.restore();
});

test('AsyncLocalStorage stays off until a scope opens', () => {
  const source = new URL('fixtures/asynclocalstorage-stays-off-until.js', import.meta.url);
  assert.equal(run(source), 'false true');
});

test('withFakes makes each call a scope, with values computed then', async () => {
  let count = 0;
  const counted = withFakes(() => fakeEnv({ FT_COUNT: ++count }));
  const read = counted(function read(first, second) {
    return [this, first, second, process.env.FT_COUNT];
  });
  assert.deepEqual([read.name, read.length, count], ['read', 2, 0]);
  assert.deepEqual(read.call('me', 1, 2), ['me', 1, 2, '1']);
  assert.equal(await counted(() => tick().then(() => process.env.FT_COUNT))(), '2');
  await assert.rejects(counted(() => Promise.reject(boom))(), boom);
  const slowly = withFakes(() => tick().then(() => fakeEnv({ FT_COUNT: 'late' })));
  assert.equal(await slowly(() => process.env.FT_COUNT)(), 'late');
  assert.deepEqual(labels(), []);
});

test('withFakes on a class covers static and inherited methods, and leaves the base class alone', () => {
  const mode = () => process.env.FT_MODE;
  class Base {
    inherited() {
      return mode();
    }
  }
  class Suite extends Base {
    static shared() {
      return mode();
    }
    own() {
      return mode();
    }
    get plain() {
      return mode();
    }
  }
  assert.equal(withFakes(() => fakeEnv({ FT_MODE: 'on' }))(Suite), Suite);
  const suite = new Suite();
  assert.deepEqual([suite.own(), suite.inherited(), Suite.shared()], ['on', 'on', 'on']);
  assert.deepEqual([suite.plain, new Base().inherited(), suite.constructor], [undefined, undefined, Suite]);
});

test('withFakes works as a standard decorator and as an experimental one', () => {
  const source = `
    const look = () => [process.env.FT_A, process.env.FT_B].join();
    @withFakes(() => fakeEnv({ FT_A: 'class' }))
    class Suite {
      @withFakes(() => fakeEnv({ FT_B: 'method' })) own() { return look(); }
      @withFakes(() => fakeEnv({ FT_B: 'static' })) static shared() { return look(); }
    }
    console.log(new Suite().own(), Suite.shared(), look());`;
  for (const experimentalDecorators of [false, true]) {
    const tsconfigRaw = { compilerOptions: { experimentalDecorators } };
    const { code } = transformSync(source, { loader: 'ts', target: 'node20', tsconfigRaw });
    assert.equal(run(`import { withFakes } from 'fakethrough';\n${code}`), 'class,method class,static ,');
  }
});

test('withFakes throws for a generator and for bad input', () => {
  const decorate = withFakes(() => {});
  refuses(() => withFakes({ MODE: 1 }), 'INVALID_ARGUMENT', /function/);
  refuses(() => decorate(undefined, { kind: 'field' }), 'INVALID_ARGUMENT', /method/);
  refuses(() => decorate(function* rows() {}), 'INVALID_ARGUMENT', /'rows'/, /generator/);
});

test('activeFakes lists the fakes with their labels, and restoreAll restores them', () => {
  faker(os, 'hostname', 'a');
  faker(os.hostname, 'b');
  faker(Date.prototype, 'getDay', 1);
  fakeProps(globalThis, { flag: 1 });
  fakeProps(new Map(), { key: 1 });
  const found = labels();
  restoreAll('a test context', 'a callback');
  assert.deepEqual(found, [
    "faker(os, 'hostname')",
    'faker(hostname)',
    "faker(Date.prototype, 'getDay')",
    'fakeProps(globalThis, { flag })',
    'fakeProps(Map, { key })',
  ]);
  assert.deepEqual([labels(), restoreAll.length], [[], 0]);
});

describe('restoreEach', () => {
  const target = { suite: 0, test: 0, subtest: 0 };
  restoreEach(test);
  test.before(() => void faker(target, 'suite', 1));
  test.after(restoreAll);

  for (const round of ['first', 'second']) {
    test(`gives the ${round} test only the fakes of the suite`, async (t) => {
      assert.deepEqual({ ...target }, { suite: 1, test: 0, subtest: 0 });
      faker(target, 'test', 1);
      await t.test('a subtest', () => assert.ok(faker(target, 'subtest', 1).active));
      assert.equal(target.test, 1);
    });
  }

  test('needs both hooks', () => {
    refuses(() => restoreEach({ afterEach() {} }), 'INVALID_ARGUMENT', /beforeEach, afterEach/);
    refuses(() => restoreEach(), 'INVALID_ARGUMENT');
  });
});

test("restoreEach adds its hooks to the arrays of Mocha's mochaHooks", () => {
  const mochaHooks = { beforeEach: [], afterEach: [] };
  restoreEach(mochaHooks);
  mochaHooks.beforeEach[0]();
  const handle = faker({ run() {} }, 'run', 1);
  mochaHooks.afterEach[0]();
  assert.equal(handle.active, false);
});

test('hooks that never run give a warning, if a fake was left in place', () => {
  const source = (more) => `import { restoreEach } from 'fakethrough';
    process.on('warning', ({ code }) => console.log(code));
    restoreEach({ beforeEach() {}, afterEach() {} }); ${more}`;
  assert.equal(run(source("faker(Math, 'abs', 1)")), 'HOOKS_NEVER_RAN');
  assert.equal(run(source('')), '');
});

test('a file that node:test runs gives no such warning, since it may have no test to run', () => {
  const source = `import { afterEach, beforeEach } from 'node:test';
    import { restoreEach } from 'fakethrough';
    process.on('warning', ({ code }) => console.log(code));
    restoreEach({ beforeEach, afterEach });
    faker(Math, 'cbrt', 1);
    console.log('loaded');`;
  const output = run(source, { flags: ['--test'] });
  assert.match(output, /loaded/);
  assert.doesNotMatch(output, /HOOKS_NEVER_RAN/);
});

test("restoreEach leaves the fakes in a concurrent test's open scope alone, until no test is running", async () => {
  const hooks = { beforeEach: [], afterEach: [] };
  restoreEach(hooks);
  const [[begin], [end]] = [hooks.beforeEach, hooks.afterEach];
  begin();
  begin();
  await scope(async () => {
    const handle = faker({ run() {} }, 'run', 1);
    end();
    assert.equal(handle.active, true);
    end();
    assert.equal(handle.active, false);
  });
});
