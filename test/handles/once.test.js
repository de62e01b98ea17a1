import assert from 'node:assert/strict';
import { test } from 'node:test';
import { fakeFn, faker, isolate, PASS, scope, throws } from 'fakethrough';
import { forbidLeaks, refuses } from '../support/helpers.js';

forbidLeaks();
const newApi = () => ({ get: () => 'real', port: 80 });

test('one-time answers are used in order, before any other answer', () =>
  scope(() => {
    const api = newApi();
    const get = faker(api, 'get', 'usual');
    assert.equal(get.once('first').once(throws(new Error('second'))), get);
    get.answer('newer').once('third');
    assert.equal(api.get(), 'first');
    assert.throws(api.get, /second/);
    assert.deepEqual([api.get(), api.get(), get.calls.length], ['third', 'newer', 4]);
  }));

test('a one-time answer that falls through is used up, and the usual fake is called', () =>
  scope(() => {
    const api = newApi();
    const get = faker(api, 'get', 'usual').once(PASS).once('second');
    assert.deepEqual([api.get(), api.get(), get.calls.length], ['usual', 'second', 2]);
  }));

test('a one-time answer applies to one read of a value', () =>
  scope(() => {
    const api = newApi();
    faker(api, 'port', 81).once(82);
    assert.deepEqual([api.port, api.port], [82, 81]);
  }));

test('an unused one-time answer is removed with its scope, and is private in an isolate', async () => {
  const fn = fakeFn('usual');
  scope(() => void fn.once('unused'));
  const inside = isolate(async () => {
    fn.once('private');
    await null;
    return fn();
  });
  assert.deepEqual([fn(), await inside], ['usual', 'private']);
});

test('verify names the answer that was not used', () => {
  for (const method of ['once', 'answer']) {
    const api = newApi();
    const get = faker(api, 'get', 'usual', { verify: true });
    api.get();
    get[method]('unused');
    assert.throws(get.restore, { code: 'UNVERIFIED', message: new RegExp(`${method}\\(\\)`) });
  }
});

test('bad input throws', () =>
  scope(() => {
    refuses(() => fakeFn().once(), 'INVALID_ARGUMENT');
    refuses(() => fakeFn().once('close', () => {}), 'INVALID_ARGUMENT');
    const variable = faker(process.env, 'PATH', 'fake');
    refuses(() => variable.once('other'), 'NO_EFFECT', /Use answer/);
    variable.restore();
    refuses(() => variable.once('other'), 'INVALID_ARGUMENT', /has been restored/);
  }));
