import assert from 'node:assert/strict';
import { fakeEnv, restoreEach } from 'fakethrough';

restoreEach(Deno.test);

for (const round of ['first', 'second']) {
  Deno.test(`the ${round} test starts with the real environment`, () => {
    assert.equal(Deno.env.get('FT_ID'), undefined);
    fakeEnv({ FT_ID: round });
    assert.equal(Deno.env.get('FT_ID'), round);
  });
}
