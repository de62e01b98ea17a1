import assert from 'node:assert/strict';
import fs from 'node:fs';
import os from 'node:os';
import { afterEach, test } from 'node:test';
import { callsBack, fakeAll, fakeEnv, faker, mapping, partial, rejects, resolves, restoreAll } from 'fakethrough';
import { bill } from './lib/billing';
import * as db from './lib/db';
import { Mailer } from './lib/mailer';

const mailer = new Mailer();

function setUp() {
  fakeEnv({ BANK_URL: 'bank:' });
  faker(os, 'userInfo', partial({ username: 'ada' }));
  const order = partial<db.Order>({ total: 5, email: 'a@example.test' });
  const findOrder = mapping({ o1: resolves(order) }, rejects(new Error('no such order')));
  const { markPaid } = fakeAll(db, { findOrder, markPaid: resolves() }).fakes;
  const { send } = fakeAll(mailer, { send: callsBack(null, 'sent') }).fakes;
  return { markPaid, send, bank: faker(globalThis, 'fetch', resolves(partial({ ok: true }))) };
}

afterEach(restoreAll);

test('charges, marks and mails', async () => {
  const { markPaid, send, bank } = setUp();
  assert.equal(await bill('o1', mailer), 'sent');
  assert.deepEqual([bank.calls[0].args, markPaid.calls[0].args], [['bank:/charge/5'], ['o1']]);
  assert.equal(send.calls[0].args[1], 'From ada');
});

test('prefers the letter on disk', async () => {
  const { send } = setUp();
  faker(fs, 'existsSync', mapping({ 'letter.txt': true }));
  faker(fs, 'readFileSync', mapping({ 'letter.txt': 'Dear customer' }));
  await bill('o1', mailer);
  assert.equal(send.calls[0].args[1], 'Dear customer');
});

test('reports a mail that failed, and charges nothing for a missing order', async () => {
  const { bank } = setUp();
  faker(mailer, 'send', callsBack(new Error('mailbox full')));
  await assert.rejects(bill('o1', mailer), /mailbox full/);
  bank.clear();
  await assert.rejects(bill('o2', mailer), /no such order/);
  assert.equal(bank.calls.length, 0);
});
