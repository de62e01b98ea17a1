import * as os from 'node:os';
import * as library from 'fakethrough';
import describeRunner from '../expect.cjs';
import suite from '../suite.cjs';

suite(library, describeRunner(globalThis, jest));

test("using ends a fake with its block, also on Babel's copy of a builtin", () => {
  {
    using host = library.faker(os, 'hostname', 'box');
    expect([os.hostname(), require('node:os').hostname(), host.calls.length]).toEqual(['box', 'box', 2]);
  }
  expect(library.activeFakes()).toEqual([]);
});
