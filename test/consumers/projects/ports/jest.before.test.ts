import fs from 'node:fs';
import os from 'node:os';
import { bill } from './lib/billing';
import * as db from './lib/db';
import { Mailer } from './lib/mailer';

jest.mock('./lib/db');

const mailer = new Mailer();

beforeEach(() => {
  jest.replaceProperty(process, 'env', { ...process.env, BANK_URL: 'bank:' });
  jest.mocked(db.findOrder).mockResolvedValue({ total: 5, email: 'a@example.test' } as db.Order);
  jest.mocked(db.markPaid).mockResolvedValue();
  jest.spyOn(globalThis, 'fetch').mockResolvedValue({ ok: true } as Response);
  jest.spyOn(os, 'userInfo').mockReturnValue({ username: 'ada' } as os.UserInfo<string>);
  mailer.send = jest.fn((_to, _text, done) => process.nextTick(done, null, 'sent'));
});

afterEach(() => {
  jest.restoreAllMocks();
  jest.clearAllMocks();
});

test('charges, marks and mails', async () => {
  expect(await bill('o1', mailer)).toBe('sent');
  expect(fetch).toHaveBeenCalledWith('bank:/charge/5');
  expect(db.markPaid).toHaveBeenCalledWith('o1');
  expect(mailer.send).toHaveBeenCalledWith('a@example.test', 'From ada', expect.any(Function));
});

test('prefers the letter on disk', async () => {
  const { existsSync, readFileSync } = fs;
  jest.spyOn(fs, 'existsSync').mockImplementation((path) => path === 'letter.txt' || existsSync(path));
  jest
    .spyOn(fs, 'readFileSync')
    .mockImplementation((path, options) => (path === 'letter.txt' ? 'Dear customer' : readFileSync(path, options)));
  await bill('o1', mailer);
  expect(mailer.send).toHaveBeenCalledWith('a@example.test', 'Dear customer', expect.any(Function));
});

test('marks nothing until the bank accepts', async () => {
  jest.mocked(fetch).mockResolvedValueOnce({ ok: false, status: 402 } as Response);
  await expect(bill('o1', mailer)).rejects.toThrow('refused with 402');
  expect(db.markPaid).not.toHaveBeenCalled();
  jest.mocked(fetch).mockClear();
  await bill('o1', mailer);
  expect(fetch).toHaveBeenCalledTimes(1);
});

test('charges nothing for a missing order', async () => {
  jest.mocked(db.findOrder).mockRejectedValue(new Error('no such order'));
  await expect(bill('o2', mailer)).rejects.toThrow('no such order');
  expect(fetch).not.toHaveBeenCalled();
});
