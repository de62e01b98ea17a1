import assert from 'node:assert/strict';
import fs from 'node:fs';
import os from 'node:os';
import { test } from 'node:test';
import { FakerError, fakeProps, faker, PASS, rejects, scope, throws } from 'fakethrough';
import { forbidLeaks, refuses, run } from '../../support/helpers.js';

forbidLeaks();

const boom = new Error('boom');
const raise = (error) => () => {
  throw error;
};

/** An object whose real functions count their runs. */
function service() {
  const target = {
    runs: 0,
    get: (id) => `real ${id} ${++target.runs}`,
    load: async (id) => target.get(id),
    fail() {
      target.runs++;
      throw boom;
    },
    failLater: async () => target.fail(),
  };
  return target;
}

test('a fake gets the receiver and the arguments, and may return any value', () =>
  scope(() => {
    const target = service();
    faker(target, 'get', function (...args) {
      return [this, args];
    });
    assert.deepEqual(target.get.call('me', 1, 2), ['me', [1, 2]]);
    for (const answer of [undefined, null, 0, '', false, Number.NaN, { a: 1 }]) {
      faker(target, 'get', () => answer);
      assert.equal(target.get(), answer);
      faker(target, 'get', answer);
      assert.equal(target.get(), answer);
    }
    assert.equal(target.runs, 0);
  }));

test('PASS and a throw fall through to the older fake, then to the original', () =>
  scope(() => {
    const target = service();
    const older = faker(target, 'get', (id) => (id === 1 ? 'older' : PASS));
    const newer = faker(target, 'get', raise(boom));
    assert.deepEqual([target.get(1), target.get(2)], ['older', 'real 2 1']);
    assert.deepEqual(older.calls, [
      { args: [1], thisArg: target, by: 'fake', result: 'older' },
      { args: [2], thisArg: target, by: 'original', result: 'real 2 1' },
    ]);
    assert.deepEqual(newer.calls[0], { args: [1], thisArg: target, by: 'original', result: 'older', declined: boom });
  }));

test('throws() throws, and rejects() makes a rejection at each call', () =>
  scope(async () => {
    const target = service();
    const { calls } = faker(target, 'get', throws(boom));
    assert.throws(target.get, boom);
    assert.deepEqual(calls, [{ args: [], thisArg: undefined, by: 'fake', error: boom }]);
    faker(target, 'load', rejects(boom));
    const pending = [target.load(), target.load()];
    assert.notEqual(pending[0], pending[1]);
    await Promise.all(pending.map((promise) => assert.rejects(promise, boom)));
    assert.equal(target.runs, 0);
  }));

test('the same rules apply to how a promise settles', () =>
  scope(async () => {
    const target = service();
    const answers = { value: () => 'fake', pass: () => PASS, raise: raise(boom), throws: () => throws(boom) };
    const { calls } = faker(target, 'load', async (id) => (answers[id] ?? (() => rejects(boom)))());
    assert.equal(await target.load('value'), 'fake');
    assert.equal(await target.load('pass'), 'real pass 1');
    assert.equal(await target.load('raise'), 'real raise 2');
    await assert.rejects(target.load('throws'), boom);
    await assert.rejects(target.load('rejects'), boom);
    assert.deepEqual(
      calls.map(({ by, declined, error }) => [by, declined, error]),
      [
        ['fake', undefined, undefined],
        ['original', undefined, undefined],
        ['original', boom, undefined],
        ['fake', undefined, boom],
        ['fake', undefined, boom],
      ],
    );
  }));

test('a call that is pending when its fake is restored still falls through', async () => {
  const target = service();
  const older = faker(target, 'load', 'older');
  const newer = faker(target, 'load', async () => PASS);
  const pending = target.load();
  newer.restore();
  assert.equal(await pending, 'older');
  older.restore();
});

test('a lazy thenable, or a promise with extra properties, is returned unchanged', () =>
  scope(() => {
    const target = service();
    // biome-ignore lint/suspicious/noThenProperty: a query builder is such an object
    const query = { then: () => assert.fail('then was called') };
    class Special extends Promise {}
    for (const answer of [query, Object.assign(Promise.resolve(), { child: 1 }), Special.resolve()]) {
      faker(target, 'load', () => answer);
      assert.equal(target.load(), answer);
    }
  }));

test('a failed assertion, a FakerError and a stack overflow do not fall through', () =>
  scope(async () => {
    const target = service();
    faker(target, 'get', () => assert.equal(1, 2));
    assert.throws(target.get, assert.AssertionError);
    faker(target, 'load', async () => assert.ok(false, 'custom'));
    await assert.rejects(target.load(), assert.AssertionError);
    faker(target, 'get', () => faker({}, 'missing', 1));
    assert.throws(target.get, FakerError);
    const dive = () => dive() + 1;
    faker(target, 'get', dive);
    assert.throws(target.get, globalThis.InternalError ?? RangeError);
    assert.equal(target.runs, 0);
  }));

test('a ReferenceError does not fall through, but a TypeError from a failed lookup does', () =>
  scope(async () => {
    const target = service();
    const typo = new Function('id', 'return remvoed.push(id)');
    faker(target, 'get', typo, { propagate: false });
    assert.throws(target.get, ReferenceError);
    faker(target, 'load', async () => typo());
    await assert.rejects(target.load(), ReferenceError);
    assert.equal(target.runs, 0);
    faker(target, 'fail', (name) => ({ ada: { home: '/ada' } })[name].home);
    assert.equal(target.fail('ada'), '/ada');
    assert.throws(() => target.fail('bob'), boom);
  }));

test('a misused assertion does not fall through, but an error that only mentions one does', () =>
  scope(() => {
    const target = service();
    const misused = faker(target, 'get', () => assert.throws('no function'));
    assert.throws(target.get, { code: 'ERR_INVALID_ARG_TYPE' });
    misused.restore();
    const quoting = new Error('a child failed:\n    at run (/app/node_modules/vitest/dist/index.js:1:1)');
    faker(target, 'get', raise(quoting), { propagate: false });
    assert.equal(target.get('a'), 'real a 1');
  }));

test('whatever a fake of process.exit or process.abort throws reaches the caller, and PASS exits', () => {
  const source = new URL('fixtures/whatever-fake-process-exit.js', import.meta.url);
  assert.equal(run(source), 'survived');
});

test('an error of the original reaches the caller, and the original runs once', async () => {
  const fakes = {
    fail: (target) => [PASS, raise(new Error('other')), () => target.fail(), () => target.fail('other argument')],
    failLater: (target, handle) => [
      async () => PASS,
      () => target.failLater('other argument'),
      async () => {
        await null;
        return (await handle().original('other argument')).length;
      },
    ],
  };
  for (const key of Object.keys(fakes)) {
    for (let index = 0; index < fakes[key]().length; index++) {
      const target = service();
      const handle = faker(target, key, fakes[key](target, () => handle)[index]);
      await assert.rejects(async () => target[key](), boom);
      handle.restore();
      assert.equal(target.runs, 1, `${key} ${index}`);
    }
  }
});

test('if a fake calls the original and then falls through, the original runs only once', () =>
  scope(async () => {
    const target = service();
    const peek = faker(target, 'get', (id) => target.get(id).missing.length);
    assert.equal(target.get('a'), 'real a 1');
    peek.restore();
    const handle = faker(target, 'load', async (id) => {
      await null;
      await handle.original(id);
      return PASS;
    });
    assert.deepEqual(await Promise.all([target.load('b'), target.load('c')]), ['real b 2', 'real c 3']);
  }));

test("a fake's call of its own function goes to the older fakes and the original", () =>
  scope(() => {
    const real = os.userInfo();
    faker(os, 'userInfo', () => ({ ...os.userInfo(), shell: 'older' }));
    faker(os, 'userInfo', () => ({ ...os.userInfo(), username: 'ada' }));
    assert.deepEqual(os.userInfo(), { ...real, shell: 'older', username: 'ada' });
    faker(process, 'version', () => `${process.version}-fake`);
    assert.equal(process.version, `v${process.versions.node}-fake`);
  }));

test('a call from a callback is intercepted again, but a call of handle.original is not', () =>
  scope(() => {
    const target = { visit: (name, next) => `real ${name}${next?.() ?? ''}` };
    const handle = faker(target, 'visit', (name, next) => `[${handle.original(name, next)}]`);
    assert.equal(
      target.visit('a', () => target.visit('b')),
      '[real a[real b]]',
    );
  }));

test('the recursive calls of an original are intercepted', () =>
  scope(() => {
    const math = { factorial: (n) => (n ? n * math.factorial(n - 1) : 1) };
    faker(math, 'factorial', (n) => (n === 2 ? 100 : PASS));
    assert.equal(math.factorial(4), 1200);
  }));

test('handle.original is the property as it would be without that fake', () =>
  scope(() => {
    const target = { ...service(), port: 80 };
    const { get } = target;
    assert.equal(faker(target, 'get', 'older').original, get);
    assert.equal(faker(target, 'get', 'newer').original(), 'older');
    assert.equal(faker(target, 'port', 81).original, 80);
    assert.equal(faker(target, 'port', 82).original, 81);
  }));

test('handle.original keeps the receiver of the call', () =>
  scope(() => {
    const handle = faker(Date.prototype, 'getTime', () => handle.original() + 1);
    assert.equal(new Date(5).getTime(), 6);
  }));

test('propagate takes true, classes or a predicate', () =>
  scope(async () => {
    const cases = [
      [true, boom, true],
      [false, boom, false],
      [[TypeError], new TypeError(), true],
      [[TypeError], boom, false],
      [TypeError, boom, false],
      [(error) => error === 'text', 'text', true],
      [(error) => error === 'text', boom, false],
    ];
    for (const [propagate, error, reaches] of cases) {
      const target = service();
      faker(target, 'get', raise(error), { propagate });
      const outcome = await target.load('a').catch((caught) => caught);
      assert.equal(outcome, reaches ? error : 'real a 1');
    }
  }));

test('a strict fake throws an error with the call and the cause instead of falling through', () =>
  scope(async () => {
    const target = service();
    faker(target, 'get', raise(boom), { strict: true });
    assert.equal(refuses(() => target.get('a', { b: 1 }), 'DECLINED', /get\('a', \{ b: 1 \}\)/, /boom/).cause, boom);
    faker(target, 'load', async () => PASS, { strict: true });
    await assert.rejects(target.load(), { code: 'DECLINED' });
    assert.equal(target.runs, 0);
  }));

test('calls stay readable after restore, unless record is false', () => {
  const kept = faker(fs, 'existsSync', true);
  const dropped = faker(fs, 'existsSync', PASS, { record: false });
  fs.existsSync('x');
  kept.restore();
  dropped[Symbol.dispose]();
  assert.deepEqual([kept.active, kept.calls.length, dropped.active, dropped.calls], [false, 1, false, []]);
});

test('a call falls through 20,000 layers', () =>
  scope(() => {
    const target = service();
    for (let count = 0; count < 20_000; count++) faker(target, 'get', PASS);
    assert.equal(target.get('a'), 'real a 1');
  }));

test('a fake is called once when another tool wraps its dummy between two layers', () =>
  scope(() => {
    const target = service();
    const older = faker(target, 'get', PASS);
    const dummy = target.get;
    fakeProps(target, { get: (id) => `wrapped ${dummy(id)}` });
    const newer = faker(target, 'get', (id) => `${target.get(id)}!`);
    assert.equal(target.get('a'), 'wrapped real a 1!');
    assert.deepEqual([older.calls.length, newer.calls.length], [1, 1]);
  }));
