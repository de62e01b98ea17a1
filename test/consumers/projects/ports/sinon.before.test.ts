import assert from 'node:assert/strict';
import fs from 'node:fs';
import os from 'node:os';
import { afterEach, test } from 'node:test';
import sinon from 'sinon';
import { bill } from './lib/billing';
import * as db from './lib/db';
import { Mailer } from './lib/mailer';

function setUp() {
  sinon.stub(process, 'env').value({ ...process.env, BANK_URL: 'bank:' });
  sinon.stub(os, 'userInfo').returns({ username: 'ada' } as os.UserInfo<string>);
  const orders = sinon.stub(db);
  orders.findOrder.rejects(new Error('no such order'));
  orders.findOrder.withArgs('o1').resolves({ total: 5, email: 'a@example.test' } as db.Order);
  orders.markPaid.resolves();
  const mailer = sinon.createStubInstance(Mailer);
  mailer.send.yieldsAsync(null, 'sent');
  return { orders, mailer, bank: sinon.stub(globalThis, 'fetch').resolves({ ok: true } as Response) };
}

afterEach(() => sinon.restore());

test('charges, marks and mails', async () => {
  const { orders, mailer, bank } = setUp();
  assert.equal(await bill('o1', mailer), 'sent');
  assert.deepEqual([bank.args, orders.markPaid.args], [[['bank:/charge/5']], [['o1']]]);
  assert.equal(mailer.send.firstCall.args[1], 'From ada');
});

test('prefers the letter on disk', async () => {
  const { mailer } = setUp();
  sinon.stub(fs, 'existsSync').callThrough().withArgs('letter.txt').returns(true);
  sinon.stub(fs, 'readFileSync').callThrough().withArgs('letter.txt').returns('Dear customer');
  await bill('o1', mailer);
  assert.equal(mailer.send.firstCall.args[1], 'Dear customer');
});

test('reports a mail that failed, and charges nothing for a missing order', async () => {
  const { mailer, bank } = setUp();
  mailer.send.yieldsAsync(new Error('mailbox full'));
  await assert.rejects(bill('o1', mailer), /mailbox full/);
  bank.resetHistory();
  await assert.rejects(bill('o2', mailer), /no such order/);
  assert.equal(bank.callCount, 0);
});
