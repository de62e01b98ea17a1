import { fork } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { after } from 'node:test';
import { isWindows, scratch } from './kit.js';

export const socketPath = (name) =>
  isWindows ? `\\\\.\\pipe\\fakethrough-${process.pid}-${name}` : join(scratch, name);

const child = fork(join(import.meta.dirname, 'fixtures/other-process.js'), [socketPath('other')], {
  execArgv: [],
  stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
});
after(() => child.connected && child.disconnect());

/** The ports of the child's servers, and the path of its socket. */
export const [ports] = await once(child, 'message');

export async function countContacts() {
  child.send('count');
  return (await once(child, 'message'))[0];
}
