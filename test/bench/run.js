// Prints the tables of docs/performance.md. Each figure is the median of several processes, and the
// contenders take turns, so that a busy moment of the machine hits them all alike.

import { execFileSync, execSync } from 'node:child_process';
import { cpSync, existsSync, rmSync } from 'node:fs';
import os from 'node:os';
import { libraries } from './libraries.js';

process.chdir(import.meta.dirname);
if (!existsSync('node_modules')) execSync('npm ci --include=dev --no-bin-links', { stdio: 'inherit' });
rmSync('node_modules/fakethrough', { recursive: true, force: true });
for (const part of ['package.json', 'dist'])
  cpSync(`../../${part}`, `node_modules/fakethrough/${part}`, { recursive: true });

const pinned = 'node_modules/node24/bin/node';
const node = process.env.BENCH_NODE ?? (existsSync(pinned) ? pinned : process.execPath);
const rounds = Number(process.env.BENCH_ROUNDS ?? 7);
const wanted = (work) => process.argv.length < 3 || process.argv.includes(work);
const text = (figure) => Number(figure.toPrecision(3)).toLocaleString('en');
const row = (...cells) => console.log(`| ${cells.join(' | ')} |`);

function table(...heads) {
  console.log();
  row(...heads);
  row(...heads.map(() => '---'));
}

function medians(commands, count = rounds) {
  const once = (args) => Number(execFileSync(node, args, { encoding: 'utf8' }));
  const samples = Array.from({ length: count }, () => commands.map(once));
  return commands.map((_, index) => samples.map((round) => round[index]).sort((a, b) => a - b)[count >> 1]);
}

const version = execFileSync(node, ['-v'], { encoding: 'utf8' }).trim();
console.log(`Node ${version}, ${os.availableParallelism()} cores of ${os.cpus()[0].model}, ${rounds} rounds`);

const names = Object.keys(libraries);
table('Work', ...names, 'To the best peer');
for (const [work, title, count] of [
  ['answered', 'A call that the fake answers, ns'],
  ['passed', 'A call that falls through by `PASS`, ns'],
  ['missed', 'A call that falls through by a mapping miss, ns'],
  ['cycle', 'Install, one call and restore, ns'],
  ['memory', 'Memory for each recorded call, bytes'],
  ['import', 'Importing the package, ms', rounds * 3],
]) {
  if (!wanted(work)) continue;
  const [own, ...peers] = medians(
    names.map((name) => [work === 'import' ? 'import.js' : 'measure.js', work, name]),
    count,
  );
  row(title, text(own), ...peers.map(text), `${(own / Math.min(...peers)).toFixed(2)}x`);
}

table('Loading lodash-es, ms', 'Without the hook', 'With it', 'Ratio');
for (const [work, title] of [
  ['hook', 'The import'],
  ['process', 'From the start of the process'],
]) {
  if (!wanted(work)) continue;
  const args = ['import.js', work, 'lodash-es'];
  const [plain, hooked] = medians([args, ['--import', 'fakethrough/register', ...args]], rounds * 3);
  row(title, text(plain), text(hooked), `${(hooked / plain).toFixed(2)}x`);
}

table('Work', 'fakethrough');
for (const [work, title] of [
  ['builtin', 'Install and restore on a builtin, ns'],
  ['isolated', 'An answered call under `isolate`, ns'],
  ['unrecorded', 'Memory for each call with `record: false`, bytes'],
  ['leak', 'Heap growth over a million cycles, KiB'],
]) {
  if (wanted(work)) row(title, text(medians([['measure.js', work, 'fakethrough']], 3)[0]));
}

table('Work, ms', '1x', '10x', 'Ratio');
for (const [work, size, title] of [
  ['fakes', 10_000, 'live fakes, each called once'],
  ['layers', 1000, 'layers on one member, and 10 calls through all'],
  ['keys', 10_000, 'mapping keys, each looked up'],
  ['source', 10_000, 'exports in one source, rewritten by the hook'],
  ['isolates', 1000, 'overlapping isolates, each with a fake and a variable'],
]) {
  if (!wanted(work)) continue;
  const [small, large] = medians(
    [size, size * 10].map((count) => ['measure.js', work, 'fakethrough', `${count}`]),
    3,
  );
  row(`${text(size)} ${title}`, text(small), text(large), `${(large / small).toFixed(1)}x`);
}
