const assert = require('node:assert/strict');
const { test } = require('node:test');
require('zone.js/node');
require('zone.js/testing');
const { faker, rejects, resolves, sequence } = require('fakethrough');

const { fakeAsync, tick } = Zone[Zone.__symbol__('fakeAsyncTest')];

test('resolves and rejects arrive with tick()', () => {
  const seen = [];
  const body = fakeAsync(() => {
    const api = { load() {} };
    faker(
      api,
      'load',
      sequence(resolves(1), () => resolves(2), rejects(3)),
    );
    for (const _ of 'abc')
      api.load().then(
        (value) => seen.push(value),
        (error) => seen.push(-error),
      );
    tick();
    assert.deepEqual(seen, [1, 2, -3]);
  });
  Zone.current.fork(new Zone.ProxyZoneSpec()).run(body);
});
