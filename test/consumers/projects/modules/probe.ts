// Tries each column of the table in docs/modules.md, and prints the row.

import * as os from 'node:os';
import { activeFakes, FakerError, faker, scope } from 'fakethrough';
import * as barrel from './barrel.ts';
import * as clock from './clock.ts';
import plain from './plain.cjs';
import { host, keptHost, named, time } from './user.ts';

function attempt(install: () => unknown, look: () => string): string {
  try {
    return scope(() => (install() && look().includes('fake') ? 'yes' : 'no'));
  } catch (error) {
    if (error instanceof FakerError) return 'error';
    throw error;
  }
}

const fake = () => 'fake';
const row = [
  attempt(() => faker(process.getBuiltinModule('os'), 'hostname', fake), host),
  attempt(() => faker(os, 'hostname', fake), host),
  attempt(() => faker(clock, 'now', fake), time),
  attempt(() => faker(clock, 'now', fake), clock.stamp),
  attempt(() => faker(barrel, 'now', fake), time),
  attempt(() => faker(clock.now, fake), time),
  attempt(() => faker(process.getBuiltinModule('os'), 'hostname', fake, { copies: true }), keptHost),
  attempt(() => faker(plain, 'plain', fake), named),
];
const restored = activeFakes().length === 0 && time() === 'real' && host() !== 'fake';
process.stdout.write(`ROW ${restored ? row.join(' ') : 'not restored'}\n`);
