import fs from 'node:fs';
import os from 'node:os';
import { findOrder, markPaid } from './db';
import type { Mailer } from './mailer';

export async function bill(id: string, mailer: Mailer): Promise<string | undefined> {
  const { total, email } = await findOrder(id);
  const response = await fetch(`${process.env.BANK_URL}/charge/${total}`);
  if (!response.ok) throw new Error(`refused with ${response.status}`);
  await markPaid(id);
  const text = fs.existsSync('letter.txt') ? fs.readFileSync('letter.txt', 'utf8') : `From ${os.userInfo().username}`;
  return new Promise((resolve, reject) =>
    mailer.send(email, text, (error, sent) => (error ? reject(error) : resolve(sent))),
  );
}
