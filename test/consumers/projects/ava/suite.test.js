import os from 'node:os';
import test from 'ava';
import { activeFakes, faker, isolate, restoreEach, scope } from 'fakethrough';

restoreEach({ beforeEach: test.beforeEach, afterEach: test.afterEach.always });

for (const id of ['a', 'b']) {
  test.serial(`serial test ${id} starts without fakes`, (t) => {
    t.deepEqual(activeFakes(), []);
    faker(os, 'hostname', id);
  });

  test(`concurrent test ${id} sees its own`, (t) =>
    isolate(async () => {
      faker(os, 'hostname', id);
      await new Promise((resolve) => setTimeout(resolve, 20));
      t.is(os.hostname(), id);
    }));
}

test.serial('a failed assertion is no decline', async (t) => {
  let ran = false;
  const mail = { send: () => (ran = true) };
  const attempt = await t.try((inner) => scope(() => faker(mail, 'send', () => inner.is(1, 2)) && mail.send()));
  attempt.discard();
  t.deepEqual([attempt.passed, ran], [false, false]);
});
