import os from 'node:os';
import * as library from 'fakethrough';

// Jest 29 starts its concurrent tests with the file, where the suite's `restoreAll` would end their fakes.
const { concurrently } = require('../sinon.cjs')({}, {});
require('../suite.cjs')(library, { ...require('../expect.cjs')(globalThis, jest), concurrently });

test('using and await using end a fake with its block', async () => {
  {
    using host = library.faker(os, 'hostname', 'box');
    await using folder = library.faker(os, 'tmpdir', '/fake');
    expect([os.hostname(), host.calls.length, folder.active]).toEqual(['box', 1, true]);
  }
  expect(library.activeFakes()).toEqual([]);
});
