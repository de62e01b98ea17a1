// Prints the time, in µs, of loading and turning on the guard, or of one allowed write or read of a small file.

import fs from 'node:fs';
import os from 'node:os';
import { join } from 'node:path';
import 'fakethrough';

const [work, mode] = process.argv.slice(2);
const folder = fs.mkdtempSync(join(os.tmpdir(), 'guard-'));
const file = join(folder, 'file');
fs.writeFileSync(file, 'text');

let start = performance.now();
if (mode === 'on') (await import('fakethrough/guard')).guard({ beforeEach() {}, afterEach() {}, afterAll() {} });
let time = performance.now() - start;

if (work !== 'install') {
  const call =
    work === 'write' ? () => fs.writeFileSync(file, 'text', { flag: 'r+' }) : () => fs.readFileSync(file, 'utf8');
  for (let index = 0; index < 2000; index++) call();
  start = performance.now();
  for (let index = 0; index < 5000; index++) call();
  time = (performance.now() - start) / 5000;
}
fs.rmSync(folder, { recursive: true });
console.log(time * 1000);
