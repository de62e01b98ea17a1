import os from 'node:os';
import * as library from 'fakethrough';
import * as vitest from 'vitest';
import describeRunner from '../expect.cjs';
import suite from '../suite.cjs';

const { expect, test, vi } = vitest;
suite(library, describeRunner(vitest, vi));

test('using ends a fake with its block', () => {
  {
    using host = library.faker(os, 'hostname', 'box');
    expect([os.hostname(), host.calls.length]).toEqual(['box', 1]);
  }
  expect(library.activeFakes()).toEqual([]);
});

test('vi.fn() stands in for a class', () => {
  const target = { Client: class {} };
  using client = library.faker(
    target,
    'Client',
    vi.fn(
      class {
        fake = true;
      },
    ),
  );
  expect([new target.Client(), client.calls.length]).toEqual([{ fake: true }, 1]);
});
