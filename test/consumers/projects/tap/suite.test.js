import os from 'node:os';
import { activeFakes, faker, restoreEach } from 'fakethrough';
import t from 'tap';

restoreEach(t);

for (const id of ['a', 'b']) {
  t.test(`test ${id} starts without fakes`, async (t) => {
    t.same(activeFakes(), []);
    faker(os, 'hostname', id);
    await t.test('a subtest has those of its parent', async (t) => t.equal(os.hostname(), id));
    t.equal(os.hostname(), id);
  });
}
