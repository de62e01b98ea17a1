import assert from 'node:assert/strict';
import { fakeEnv, faker, isolate, restoreEach } from 'fakethrough';

restoreEach(Deno.test);

for (const round of ['first', 'second']) {
  Deno.test(`the ${round} test starts with the real environment`, () => {
    assert.equal(Deno.env.get('FT_ID'), undefined);
    fakeEnv({ FT_ID: round });
    assert.equal(Deno.env.get('FT_ID'), round);
  });
}

Deno.test("Deno.env.get does not see an isolate's variables", () => {
  assert.equal(
    isolate(() => fakeEnv({ FT_ID: 'private' }) && Deno.env.get('FT_ID')),
    undefined,
  );
});

Deno.test('a method of sessionStorage is faked', () => {
  faker(sessionStorage, 'getItem', 'fake');
  assert.equal(sessionStorage.getItem('any'), 'fake');
});
