import fs from 'node:fs';
import os from 'node:os';
import { callsBack, fakeAll, fakeEnv, faker, mapping, partial, rejects, resolves, restoreAll } from 'fakethrough';
import { bill } from './lib/billing';
import * as db from './lib/db';
import { Mailer } from './lib/mailer';

const mailer = new Mailer();

function setUp() {
  fakeEnv({ BANK_URL: 'bank:' });
  faker(os, 'userInfo', partial({ username: 'ada' }));
  const order = partial<db.Order>({ total: 5, email: 'a@example.test' });
  const { markPaid } = fakeAll(db, { findOrder: resolves(order), markPaid: resolves() }).fakes;
  const bank = faker(globalThis, 'fetch', resolves(partial({ ok: true })));
  return { markPaid, bank, send: faker(mailer, 'send', callsBack(null, 'sent')) };
}

afterEach(restoreAll);

test('charges, marks and mails', async () => {
  const { bank, markPaid, send } = setUp();
  expect(await bill('o1', mailer)).toBe('sent');
  expect(bank.spy).toHaveBeenCalledWith('bank:/charge/5');
  expect(markPaid.spy).toHaveBeenCalledWith('o1');
  expect(send.spy).toHaveBeenCalledWith('a@example.test', 'From ada', expect.any(Function));
});

test('prefers the letter on disk', async () => {
  const { send } = setUp();
  faker(fs, 'existsSync', mapping({ 'letter.txt': true }));
  faker(fs, 'readFileSync', mapping({ 'letter.txt': 'Dear customer' }));
  await bill('o1', mailer);
  expect(send.spy).toHaveBeenCalledWith('a@example.test', 'Dear customer', expect.any(Function));
});

test('marks nothing until the bank accepts', async () => {
  const { bank, markPaid } = setUp();
  const refusal = faker(globalThis, 'fetch', resolves(partial({ ok: false, status: 402 })));
  await expect(bill('o1', mailer)).rejects.toThrow('refused with 402');
  expect(markPaid.spy).not.toHaveBeenCalled();
  refusal.restore();
  await bill('o1', mailer);
  expect(bank.spy).toHaveBeenCalledTimes(1);
});

test('charges nothing for a missing order', async () => {
  const { bank } = setUp();
  faker(db, 'findOrder', rejects(new Error('no such order')));
  await expect(bill('o2', mailer)).rejects.toThrow('no such order');
  expect(bank.spy).not.toHaveBeenCalled();
});
