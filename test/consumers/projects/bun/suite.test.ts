import * as bun from 'bun:test';
import { hostname } from 'node:os';
import * as library from 'fakethrough';
import describeRunner from '../expect.cjs';
import suite from '../suite.cjs';

const { expect, jest, test } = bun;
const runner = describeRunner(bun, jest);
runner.failures.push(
  () => expect(1, 'a message').toBe(2),
  () => expect.unreachable(),
);
suite(library, runner);

test('using ends a fake with its block', () => {
  {
    using host = library.faker(hostname, () => 'box');
    expect([hostname(), host.calls.length]).toEqual(['box', 1]);
  }
  expect(library.activeFakes()).toEqual([]);
});
