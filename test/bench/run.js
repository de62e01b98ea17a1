// Prints the tables of docs/performance.md. Each figure is the median of several processes. The contenders start at the
// same moment where CPU time is measured, and else take turns, so that a busy machine hits them all alike.

import { execFile, execFileSync, execSync } from 'node:child_process';
import { existsSync, rmSync } from 'node:fs';
import os from 'node:os';
import { promisify } from 'node:util';
import { flag, installLibrary } from '../support/process.js';
import { libraries } from './libraries.js';

process.chdir(import.meta.dirname);
if (!existsSync('node_modules')) execSync('npm ci --include=dev --no-bin-links', { stdio: 'inherit' });
rmSync('node_modules/fakethrough', { recursive: true, force: true });
installLibrary(import.meta.dirname);
rmSync('.work', { recursive: true, force: true });

const pinned = 'node_modules/node24/bin/node';
const node = process.env.BENCH_NODE ?? (existsSync(pinned) ? pinned : process.execPath);
const rounds = Number(process.env.BENCH_ROUNDS ?? 7);
const wanted = (work) => process.argv.length < 3 || process.argv.includes(work);
const text = (figure) => Number(figure.toPrecision(3)).toLocaleString('en');
const line = (cells) => `| ${cells.join(' | ')} |`;
/** Printed with the table's first row, since a run of named work leaves most tables empty. */
let heading = '';

function table(...heads) {
  heading = `\n${line(heads)}\n${line(heads.map(() => '---'))}\n`;
}

function row(...cells) {
  console.log(heading + line(cells));
  heading = '';
}

function medians(commands, count = rounds) {
  const once = (args) => Number(execFileSync(node, args, { encoding: 'utf8' }));
  const samples = Array.from({ length: count }, () => commands.map(once));
  return commands.map((_, index) => median(samples.map((round) => round[index])));
}

const median = (values) => values.sort((a, b) => a - b)[values.length >> 1];

/** For each command, the median of its figures and of their ratios to the first command's. `cold` empties the caches. */
async function together(commands, { count = rounds, cold = false } = {}) {
  const env = { ...process.env, BENCH_COLD: cold ? '1' : '' };
  const once = async (args) => Number((await promisify(execFile)(node, args, { env })).stdout);
  const samples = [];
  for (let round = cold ? 0 : -1; round < count; round++) {
    if (cold) rmSync('node_modules/.cache', { recursive: true, force: true });
    const figures = await Promise.all(commands.map(once));
    if (round >= 0) samples.push(figures);
  }
  return commands.map((_, at) => ({
    time: text(median(samples.map((round) => round[at]))),
    ours: `${median(samples.map((round) => round[0] / round[at])).toFixed(2)}x`,
  }));
}

const version = execFileSync(node, ['-v'], { encoding: 'utf8' }).trim();
console.log(`Node ${version}, ${os.availableParallelism()} cores of ${os.cpus()[0].model}, ${rounds} rounds`);

const ratio = (peer, own) => `${(own / peer).toFixed(2)}x`;

table('A whole suite, ms', 'fakethrough', 'Peer', 'Ratio', 'At the first run');
for (const [runner, title, ...peers] of [
  ['node', 'node:test', ['node', 'mock.module'], ['node', 'esmock']],
  ['jest', 'Jest around @swc/jest', ['jest', 'jest.mock']],
  ['vitest', 'Vitest', ['vitest', 'vi.spyOn'], ['vitest', 'vi.mock']],
  [
    'shared',
    'Vitest, `--no-isolate`',
    ['shared', 'vi.spyOn'],
    ['shared', 'vi.mock', ' with `resetModules`'],
    ['vitest', 'vi.mock', ' with isolation'],
  ],
  ['process', 'node:test, `--test-isolation=none`', ['node', 'mock.module', ' with isolation']],
]) {
  for (const [theirs, peer, note = ''] of wanted('suites') || wanted(runner) ? peers : []) {
    const commands = [
      ['suite.js', runner, 'fakethrough'],
      ['suite.js', theirs, peer],
    ];
    // With fewer rounds, a suite's ratio moves by more than the differences that it is to show.
    const [own, other] = await together(commands, { count: rounds * 3 });
    row(
      title,
      own.time,
      `\`${peer}\`${note} ${other.time}`,
      other.ours,
      (await together(commands, { count: 3, cold: true }))[1].ours,
    );
  }
}

table('A recorded call, ns', 'fakethrough', "The runner's `spyOn`", 'Ratio');
for (const runner of wanted('inside') ? ['Vitest', 'Jest'] : []) {
  const [own, other] = await together(['fakethrough', 'spyOn'].map((tool) => ['inside.js', runner, tool]));
  row(`inside ${runner}`, own.time, other.time, other.ours);
}

table('One load of 20 modules, ms', '`importAnew`', 'Peer', 'Ratio');
for (const [title, peer] of wanted('copies')
  ? [
      ['ES modules', 'esmock'],
      ['CommonJS', 'proxyquire'],
    ]
  : []) {
  const [own, other] = await together(['fakethrough', peer].map((tool) => ['copies.js', title, tool]));
  row(title, own.time, `\`${peer}\` ${other.time}`, other.ours);
}

table('One shallow load, ms', '`importAnew`', 'Peer', 'Ratio');
for (const [title, peer] of wanted('shallow')
  ? Object.entries({ 'ES modules': 'esmock', CommonJS: 'proxyquire' })
  : []) {
  const [own, other] = await together(
    ['fakethrough', peer].map((tool) => ['copies.js', title, tool, 'shallow', '500']),
  );
  row(title, own.time, `\`${peer}\` ${other.time}`, other.ours);
}

table('One load by proxyquire, ms', 'With the register hook', 'Without', 'Ratio');
if (wanted('shallow')) {
  const command = ['copies.js', 'CommonJS', 'proxyquire', 'shallow', '500'];
  const [hooked, plain] = await together([[...flag, ...command], command]);
  row('CommonJS', hooked.time, plain.time, plain.ours);
}

table('One load with a fake in place, ms', 'With', 'Without', 'Ratio', 'Time of 500 loads to 50');
for (const kind of wanted('faked') ? ['ES modules', 'CommonJS'] : []) {
  for (const target of ['variable', 'builtin', 'module']) {
    const command = (mode, count) => ['--max-old-space-size=512', 'copies.js', kind, 'fakethrough', mode, count];
    const [own, plain] = await together([command(target, '50'), command('deep', '50')]);
    const [many, few] = medians([command(target, '500'), command(target, '50')], 1);
    row(`${kind}, a fake on a ${target}`, own.time, plain.time, plain.ours, ratio(few, many * 10));
  }
}

table('A whole suite, ms', 'With the guard', 'Without', 'Ratio');
for (const runner of wanted('guard') ? ['node', 'jest', 'vitest'] : []) {
  const [own, plain] = await together(['guard', 'fakethrough'].map((tool) => ['suite.js', runner, tool]));
  row(runner, own.time, plain.time, plain.ours);
}

table('One call, µs', 'With the guard', 'Without', 'Ratio');
for (const work of wanted('guard') ? ['install', 'write', 'read'] : []) {
  const [own, plain] = medians(['on', 'off'].map((mode) => ['guard.js', work, mode]));
  row(work, text(own), text(plain), work === 'install' ? '' : ratio(plain, own));
}

const names = Object.keys(libraries);
table('Work', ...names, 'To the best peer');
for (const [work, title, count] of [
  ['file', 'A test file: the import and 100 fakes, ms', rounds * 3],
  ['import', 'The import alone, ms', rounds * 3],
  ['first', 'The first install alone, ms', rounds * 3],
  ['refaked', 'A recorded call, with one object faked again and again, ns'],
  ['recycled', 'Install, call and restore on one object, from cold, ns'],
  ['answered', 'Warm: a call that the fake answers, ns'],
  ['passed', 'Warm: a call that falls through by `PASS`, ns'],
  ['missed', 'Warm: a call that falls through by a mapping miss, ns'],
  ['cycle', 'Warm: install, one call and restore, ns'],
  ['same', 'Warm: the same, always on one object, ns'],
  ['memory', 'Memory for each recorded call, bytes'],
]) {
  if (!wanted(work)) continue;
  const [own, ...peers] = medians(
    names.map((name) => [{ import: 'import.js', file: 'file.js', first: 'file.js' }[work] ?? 'measure.js', work, name]),
    count,
  );
  row(title, text(own), ...peers.map(text), `${(own / Math.min(...peers)).toFixed(2)}x`);
}

table('Making a mock function', '`fakeFn`', '`jest.fn`', 'Ratio');
for (const [work, title] of Object.entries({ made: 'Time, ns', weight: 'Memory, bytes' })) {
  if (!wanted(work)) continue;
  const [own, peer] = medians(['fakethrough', 'jest-mock'].map((name) => ['measure.js', work, name]));
  row(title, text(own), text(peer), ratio(peer, own));
}

table('Importing, ms', 'With the register hook', 'Without', 'Ratio', 'At the first run', 'Peak memory');
for (const name of ['typescript', 'three', 'prettier', 'effect', 'lodash-es']) {
  if (!wanted('hook') && !wanted(name)) continue;
  const pair = (work) => [['--import', 'fakethrough/register'], []].map((flags) => [...flags, 'import.js', work, name]);
  const [own, plain] = await together(pair('hook'), { count: rounds * 2 + 1 });
  const [, first] = await together(pair('hook'), { cold: true });
  row(name, own.time, plain.time, plain.ours, first.ours, (await together(pair('peak'), { count: 3 }))[1].ours);
}

table('Heap after resets, MB', 'Without the setup', 'With it', 'Ratio');
for (const runner of wanted('resets') ? ['jest', 'vitest'] : []) {
  for (const count of ['50', '500']) {
    const heaps = medians(
      ['plain', 'fakethrough'].map((variant) => ['modules.js', runner, variant, count]),
      3,
    );
    row(`${runner}, ${count}`, ...heaps.map(text), ratio(...heaps));
  }
}

table("Calls of the library's functions", 'Count');
for (const step of wanted('steps') ? ['install', 'call', 'restore'] : [])
  row(step, medians([['steps.js', step]], 1)[0]);

table('Work', 'fakethrough');
for (const [work, title] of [
  ['builtin', 'Install and restore on a builtin, ns'],
  ['crowded', 'Install, call and restore on a new object, with 2,000 modules in `require.cache`, ns'],
  ['isolated', 'An answered call under `isolate`, ns'],
  ['unrecorded', 'Memory for each call with `record: false`, bytes'],
  ['leak', 'Heap growth over a million cycles, KiB'],
]) {
  if (wanted(work)) row(title, text(medians([['measure.js', work, 'fakethrough']], 3)[0]));
}

table('Work', '1x', '10x', 'Ratio');
for (const [work, size, title] of [
  ['fakes', 10_000, 'live fakes, each called once, ms'],
  ['layers', 1000, 'layers on one member, and 10 calls through all, ms'],
  ['keys', 10_000, 'mapping keys, each looked up, ms'],
  ['isolates', 1000, 'overlapping isolates, each with a fake and a variable, ms'],
  ['originals', 1000, 'overlapping calls of `handle.original`, ms'],
  ['answers', 1000, 'answers in one chain, and their end, ms'],
  ['joined', 1000, 'answers on two joined places, and their end, ms'],
  ['namespaces', 1000, '`import * as` statements, ms'],
  ['exports', 4000, 'exports loaded beside the first fake on a module, ms'],
  ['nested', 40_000, 'statements inside one export, rewritten, ms'],
  ['source', 40_000, 'exports in one source, rewritten, ms'],
  ['scanned', 40_000, 'such exports: the peak of memory, MiB'],
]) {
  if (!wanted(work)) continue;
  const [small, large] = medians(
    [size, size * 10].map((count) => [
      ...(['originals', 'answers'].includes(work) ? ['--max-old-space-size=512'] : []),
      ['exports', 'namespaces', 'joined'].includes(work) ? 'modules.js' : 'measure.js',
      work,
      'fakethrough',
      `${count}`,
    ]),
    3,
  );
  row(`${text(size)} ${title}`, text(small), text(large), `${(large / small).toFixed(1)}x`);
}
