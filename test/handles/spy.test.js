import assert from 'node:assert/strict';
import { test } from 'node:test';
import { faker, rejects, scope, sequence, throws } from 'fakethrough';
import { forbidLeaks, refuses } from '../support/helpers.js';

forbidLeaks();

const boom = new Error('boom');

test('the spy is a live view, and leaves the handle, the dummy and the records as they are', () =>
  scope(async () => {
    const target = { get() {} };
    const handle = faker(target, 'get', sequence(1, throws(boom), rejects(boom)));
    const { spy } = handle;
    target.get('a');
    assert.throws(() => target.get('b'));
    const pending = target.get('c');
    await assert.rejects(pending);
    assert.deepEqual([spy.mock.calls, spy.mock.lastCall], [[['a'], ['b'], ['c']], ['c']]);
    assert.deepEqual(
      spy.mock.results.map(({ type, value }) => [type, value]),
      [
        ['return', 1],
        ['throw', boom],
        ['return', pending],
      ],
    );
    assert.deepEqual(handle.calls[0], { args: ['a'], thisArg: target, by: 'fake', result: 1 });
    assert.deepEqual([handle.spy, 'mock' in handle, 'mock' in target.get], [spy, false, false]);
    refuses(spy, 'INVALID_ARGUMENT', /cannot be called/);
    refuses(() => scope(() => faker(target, 'get', 1, { record: false }).spy), 'INVALID_ARGUMENT', /record/);
  }));

test('spies know the order of the calls made before they were read', () =>
  scope(() => {
    const target = { a() {}, b() {} };
    const [a, b] = ['a', 'b'].map((key) => faker(target, key, 1));
    const story = () =>
      [a, b]
        .flatMap(({ spy }) => spy.mock.invocationCallOrder.map((order, index) => [order, spy.mock.calls[index][0]]))
        .sort(([one], [other]) => one - other)
        .map(([, step]) => step)
        .join('');
    for (const [step, key] of [...'aabbbab'].entries()) target[key](step);
    assert.equal(story(), '0123456');
    a.calls.shift();
    b.clear();
    for (const [step, key] of [...'bab'].entries()) target[key](step + 7);
    assert.equal(story(), '15789');
  }));

test('clear empties the call history, and the fake stays active and verified', () =>
  scope(() => {
    const target = { get() {} };
    const { calls, clear, spy } = faker(target, 'get', 'fake', { verify: true });
    target.get();
    clear();
    assert.deepEqual([calls, spy.mock.calls], [[], []]);
    assert.deepEqual([target.get(), calls.length], ['fake', 1]);
    clear();
  }));

test('a call that is in progress is incomplete, in the fake and in the original', () =>
  scope(() => {
    const tree = { walk: (visit) => visit() };
    const { spy } = faker(
      tree,
      'walk',
      sequence((visit) => visit()),
    );
    const types = () => spy.mock.results.map(({ type }) => type).join();
    assert.deepEqual(
      [tree.walk(types), tree.walk(types), types()],
      ['incomplete', 'return,incomplete', 'return,return'],
    );
  }));
