import assert from 'node:assert/strict';
import os, { hostname } from 'node:os';
import { test } from 'node:test';
import { configure, fakeProps, faker, isolate, mapping, PASS, scope, sequence, throws } from 'fakethrough';
import { descriptors, forbidLeaks, refuses } from '../../support/helpers.js';

forbidLeaks();

const [get, set, call] = ['get', 'set', 'call'].map((on) => ({ on }));

function logger() {
  const log = [];
  const prototype = {
    get level() {
      log.push('get');
      return 'real';
    },
    set level(value) {
      log.push(`set ${value}`);
    },
  };
  return { log, prototype };
}

test("with on: 'set', the fake swallows the assignment unless it falls through, on own and inherited accessors", () => {
  for (const inherits of [false, true]) {
    const { log, prototype } = logger();
    const target = inherits ? Object.create(prototype) : prototype;
    const before = descriptors(target);
    scope(() => {
      const { calls } = faker(target, 'level', mapping({ 1: undefined, 3: throws(new RangeError()) }), set);
      target.level = 1;
      target.level = 2;
      assert.throws(() => (target.level = 3), RangeError);
      assert.deepEqual([target.level, log], ['real', ['set 2', 'get']]);
      assert.deepEqual(calls[1], { args: [2], thisArg: target, by: 'original', result: undefined });
    });
    assert.deepEqual(descriptors(target), before);
  }
});

test("with on: 'set' on a plain value, the fake's own assignment changes the original, and the restore undoes it", () => {
  const real = () => 'real';
  const target = { onload: real };
  scope(() => {
    const handle = faker(target, 'onload', (listener) => (target.onload = () => `${listener()}!`), set);
    assert.equal(handle.original, real);
    target.onload = () => 'loaded';
    assert.deepEqual([target.onload(), handle.calls.length], ['loaded!', 1]);
    faker(target, 'onload', PASS, { ...set, strict: true });
    refuses(() => (target.onload = 5), 'DECLINED', /the assignment onload = 5/);
  });
  assert.deepEqual(descriptors(target), descriptors({ onload: real }));
});

test("a fake with on: 'set' that reads its property sees the fakes on reading, as any other code does", () =>
  scope(() => {
    const target = { level: 'real' };
    const seen = [];
    faker(target, 'level', () => void seen.push(target.level), set);
    faker(target, 'level', 'newer', get);
    target.level = 'written';
    assert.deepEqual(seen, ['newer']);
  }));

test("a property with only a setter needs on: 'set', and the error says so", () =>
  scope(() => {
    const target = {
      set level(_) {
        assert.fail('the real setter ran');
      },
    };
    refuses(() => faker(target, 'level', () => {}), 'NO_EFFECT', /on: 'set'/);
    const { calls } = faker(target, 'level', () => {}, set);
    target.level = 3;
    assert.deepEqual(calls[0].args, [3]);
  }));

test("with on: 'get', the real getter runs only for a read that falls through", () =>
  scope(() => {
    const { log, prototype } = logger();
    const handle = faker(
      prototype,
      'level',
      sequence('fake', PASS, () => `${prototype.level}!`),
      get,
    );
    faker(prototype, 'level', PASS);
    assert.deepEqual([prototype.level, log], ['fake', []]);
    assert.deepEqual([prototype.level, prototype.level, handle.original, log.length], ['real', 'real!', 'real', 3]);
  }));

test("with on: 'get' on a function, the result hides older fakes, and newer fakes intercept its calls", () =>
  scope(() => {
    const target = { run: () => 'real' };
    const older = faker(target, 'run', () => `older ${target.run()}`);
    faker(
      target,
      'run',
      sequence(() => () => 'served', PASS),
      get,
    );
    const newer = faker(target, 'run', PASS);
    assert.deepEqual([target.run(), older.calls.length], ['served', 0]);
    assert.deepEqual([target.run(), older.calls.length, newer.calls.length], ['older real', 1, 2]);
    faker(os, 'hostname', () => () => 'served', get);
    assert.deepEqual([os.hostname(), hostname()], ['served', 'served']);
  }));

test("with on: 'call', an undefined property becomes a function, and falling through is a TypeError", () => {
  const getter = Object.defineProperty({}, 'matchMedia', { get() {}, configurable: true });
  for (const target of [{ matchMedia: undefined }, getter, Object.seal({ matchMedia: null })]) {
    const before = descriptors(target);
    scope(() => {
      assert.ok(!faker(target, 'matchMedia', mapping({ print: true }), call).original);
      const newer = faker(target, 'matchMedia', mapping({ screen: false }));
      assert.deepEqual(
        [target.matchMedia('print'), target.matchMedia('screen'), newer.original('print')],
        [true, false, true],
      );
      assert.throws(() => target.matchMedia('other'), TypeError);
    });
    assert.deepEqual(descriptors(target), before);
  }
  refuses(() => faker({}, 'matchMedia', 1, call), 'MISSING_KEY');
});

test('each kind is private to its isolate', async () => {
  const target = { a: 1, b: 1, c: undefined };
  const inside = isolate(async () => {
    faker(target, 'a', 2, get);
    const { calls } = faker(target, 'b', undefined, set);
    faker(target, 'c', 3, call);
    await null;
    target.b = 'swallowed';
    return [target.a, target.b, target.c(), calls.length];
  });
  target.b = 5;
  assert.deepEqual({ ...target }, { a: 1, b: 5, c: undefined });
  assert.deepEqual(await inside, [2, 5, 3, 1]);
  assert.deepEqual(descriptors(target), descriptors({ a: 1, b: 5, c: undefined }));
});

test('a newer value hides a fake of any kind', () =>
  scope(() => {
    const target = { port: 80 };
    const fakes = [faker(target, 'port', 1, get), faker(target, 'port', 1, set)];
    fakeProps(target, { port: 81 });
    target.port++;
    assert.deepEqual([target.port, fakes.flatMap(({ calls }) => calls)], [82, []]);
  }));

test('the option on throws where it cannot work', () => {
  refuses(() => faker({ a: 1 }, 'a', 1, { on: 'read' }), 'INVALID_ARGUMENT', /'get', 'set' or 'call'/);
  refuses(() => configure(get), 'INVALID_ARGUMENT', /no option 'on'/);
  refuses(() => faker(os.hostname, 1, get), 'INVALID_ARGUMENT', /only on a property/);
  refuses(() => faker(Object.seal({ a: 1 }), 'a', 1, set), 'NO_EFFECT', /sealed/);
  for (const options of [set, call]) refuses(() => faker(process.env, 'FT_A', 1, options), 'NO_EFFECT', /variable/);
});
