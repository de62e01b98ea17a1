import assert from 'node:assert/strict';
import { after, afterEach, before, beforeEach, describe, mock, test } from 'node:test';
import * as library from 'fakethrough';
import suite from '../suite.cjs';

suite(library, {
  describe,
  test,
  before,
  after,
  beforeEach,
  afterEach,
  concurrently: (name, body) => describe(name, { concurrency: true }, () => body(test)),
  failures: [() => assert.equal(1, 2), () => assert.throws(() => {}), () => assert.rejects(Promise.resolve())],
  fn(body) {
    const fake = mock.fn(body);
    return { fake, count: () => fake.mock.callCount() };
  },
  spyOn(target, key) {
    const spy = mock.method(target, key);
    return () => spy.mock.restore();
  },
  fakeTimers() {
    mock.timers.enable({ apis: ['setTimeout'] });
    return () => mock.timers.reset();
  },
});
