import assert from 'node:assert/strict';
import { test } from 'node:test';
import { activeFakes, fakeFn, faker, isolate, mapping, PASS, scope, sequence } from 'fakethrough';
import { forbidLeaks, refuses } from '../support/helpers.js';
import { clock, hooked } from '../support/hook.js';

forbidLeaks();

test('an answer is tried first, falls through to the earlier fake, and shares its call history', () =>
  scope(async () => {
    const api = { get: () => 'real' };
    const base = faker(api, 'get', mapping({ a: 'base' }));
    const once = base.answer(
      sequence(
        'once',
        async () => PASS,
        (id) => `${api.get(id)}!`,
      ),
    );
    const results = [api.get('a'), api.get('a'), api.get('a'), api.get('a'), api.get('b')];
    assert.deepEqual(await Promise.all(results), ['once', 'base', 'base!', 'base', 'real']);
    assert.deepEqual(
      base.calls.map(({ by, result }) => [by, result]),
      results.map((result, at) => [at < 4 ? 'fake' : 'original', result]),
    );
    assert.deepEqual([once.calls, once.args.join(), once.original('a')], [base.calls, 'a,a,a,a,b', 'base']);
  }));

test('an answer is restored by its handle, by a scope, or with its fake, which then accepts no new answer', () => {
  const api = { get: () => 'real' };
  const base = faker(api, 'get', 'base', { strict: true });
  assert.deepEqual(
    [scope(() => base.answer(1) && api.get()), scope(() => base.answer(PASS) && api.get())],
    [1, 'base'],
  );
  const upper = base.answer(2).answer(3);
  assert.deepEqual([api.get(), activeFakes().length], [3, 3]);
  base.restore();
  assert.deepEqual([api.get(), upper.active, activeFakes()], ['real', false, []]);
  refuses(() => base.answer(4), 'INVALID_ARGUMENT', /has been restored/);
});

test('an answer that is added in an isolate is private', async () => {
  const get = fakeFn('base');
  const inside = [1, 2].map((id) => isolate(async () => get.answer(id) && (await Promise.resolve(get))()));
  assert.deepEqual([get(), ...(await Promise.all(inside)), get.calls.length], ['base', 1, 2, 3]);
});

test('an answer intercepts the same thing as its fake: a read, an assignment or an environment variable', () =>
  scope(() => {
    const target = { port: 80, level: 1 };
    faker(target, 'port', 81).answer(sequence(82));
    faker(target, 'level', PASS, { on: 'set' }).answer(undefined);
    faker(process.env, 'FT_MODE', 'base').answer('upper');
    target.level = 2;
    assert.deepEqual([target.port, target.port, target.level, process.env.FT_MODE], [82, 81, 1, 'upper']);
  }));

test('an answer applies in all the places of its fake', () => {
  const files = {
    'clock.js': clock,
    'app.js': "import { now } from './clock.js'; const kept = now; export const look = () => kept();",
  };
  const source = `import { now } from './clock.js'; import { look } from './app.js';
    faker(now, 'base', { copies: true }).answer(sequence(1, 2));
    assert.deepEqual([look(), now(), look()], [1, 2, 'base']);`;
  assert.equal(hooked(files, source), 'done');
});

test('a chain of answers of any length can be restored', () => {
  const api = { get: () => 'real' };
  const first = faker(api, 'get', 0);
  for (let count = 0, handle = first; count < 10_000; count++) handle = handle.answer(count);
  first.restore();
  assert.deepEqual([api.get(), activeFakes()], ['real', []]);
});
