import assert from 'node:assert/strict';
import childProcess from 'node:child_process';
import fs from 'node:fs';
import { test } from 'node:test';
import { promisify } from 'node:util';
import { callsBack, faker, mapping, PASS, partial, REMOVE, resolves, scope, sequence, throws } from 'fakethrough';
import { forbidLeaks, refuses, run } from '../support/helpers.js';

forbidLeaks();

test('resolves gives each call a promise of the value, also of a function', () =>
  scope(async () => {
    const target = { load: async () => 'real' };
    faker(
      target,
      'load',
      mapping({ a: resolves('text'), none: resolves(), f: resolves(assert.fail), pass: resolves(PASS) }),
    );
    assert.notEqual(target.load('a'), target.load('a'));
    const results = await Promise.all(['a', 'none', 'f', 'pass'].map((key) => target.load(key)));
    assert.deepEqual(results, ['text', undefined, assert.fail, 'real']);
  }));

test('callsBack calls the last function once, after the call has returned, under fake timers too', (t) =>
  scope(async () => {
    const seen = [];
    const target = { watch() {} };
    faker(target, 'watch', callsBack(null, 'text'));
    faker(process, 'nextTick', undefined);
    t.mock.timers.enable();
    await new Promise((resolve) => {
      target.watch(assert.fail, (...values) => resolve(seen.push(values)), 'last');
      seen.push('returned');
    });
    assert.deepEqual(seen, ['returned', [null, 'text']]);
    refuses(() => target.watch('no callback'), 'INVALID_ARGUMENT', /resolves/);
  }));

test('callsBack works with promisify', () =>
  scope(async () => {
    faker(childProcess, 'exec', callsBack(null, 'out', 'err'));
    faker(fs, 'readFile', callsBack(new RangeError()));
    assert.deepEqual(await promisify(childProcess.exec)('echo real'), { stdout: 'out', stderr: 'err' });
    await assert.rejects(promisify(fs.readFile)('package.json'), RangeError);
  }));

test('with callsBack, an error in the callback does not make the call fall through', () => {
  const source = new URL('fixtures/callsback-callback-error-own.js', import.meta.url);
  assert.equal(run(source), '{broken\nSyntaxError');
});

test('when a mapping has no entry it uses otherwise, which may be undefined or a fake', () =>
  scope(() => {
    const target = { get: () => 'real' };
    for (const table of [
      { a: 1, pass: PASS },
      new Map([
        ['a', 1],
        ['pass', PASS],
      ]),
      [
        [['a'], 1],
        [['pass'], PASS],
      ],
    ]) {
      const answers = (otherwise) =>
        scope(
          () => faker(target, 'get', mapping(table, otherwise)) && ['a', 'b', {}, 'pass'].map((key) => target.get(key)),
        );
      assert.deepEqual(answers(undefined), [1, undefined, undefined, 'real']);
      assert.deepEqual(answers(sequence((key) => `no ${key}`)), [1, 'no b', 'real', 'real']);
      assert.throws(() => answers(throws(new RangeError())), RangeError);
    }
    refuses(() => mapping({}, REMOVE), 'INVALID_ARGUMENT');
  }));

test('partial returns its argument unchanged', () => {
  const value = { username: 'ada' };
  assert.equal(partial(value), value);
});
