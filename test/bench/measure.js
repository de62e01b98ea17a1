// Measures one kind of work for one library, and prints the figure. Every result is checked.

import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import os from 'node:os';
import v8 from 'node:v8';
import vm from 'node:vm';
import { libraries } from './libraries.js';

const [work, name, size] = process.argv.slice(2);
const now = () => performance.now();

const library = await import(name);
const { fake, spy, miss } = libraries[name](library);
const { faker, fakeEnv, isolate, mapping, PASS } = library;

const real = (value) => value + 1;
const answer = (value) => value + 2;
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const median = (values) => values.sort((a, b) => a - b)[values.length >> 1];

function callMany(target, count, step) {
  let wrong = 0;
  for (let index = 0; index < count; index++) if (target.run(index) !== index + step) wrong++;
  assert.equal(wrong, 0);
}

/** The mean of `batch`, in nanoseconds for each of its `count` steps, after a warm-up. */
function steady(count, batch) {
  const spend = (budget) => {
    let [total, runs] = [0, 0];
    for (const end = now() + budget; now() < end; runs++) total += batch();
    return (total / runs / count) * 1e6;
  };
  spend(300);
  return spend(400);
}

function timed(body) {
  const start = now();
  body();
  return now() - start;
}

function perCall(install, step) {
  return steady(1000, () => {
    const target = { run: real };
    const restore = install(target, answer);
    const time = timed(() => callMany(target, 1000, step));
    restore();
    return time;
  });
}

function cycles(count, given) {
  for (let index = 0; index < count; index++) {
    const target = given ?? { run: real };
    const restore = fake(target, answer);
    const result = target.run(1);
    restore();
    if (result !== 3 || target.run !== real) assert.fail();
  }
}

function heapGrowth(body) {
  // Set this late: the flag makes Node drop the code cache of its own modules.
  v8.setFlagsFromString('--expose-gc');
  const gc = vm.runInNewContext('gc');
  const used = () => {
    gc();
    return process.memoryUsage().heapUsed;
  };
  const before = used();
  body();
  return used() - before;
}

function bytesPerCall(count, options) {
  const target = { run: real };
  const restore = fake(target, answer, options);
  callMany(target, 1000, 2);
  const growth = heapGrowth(() => callMany(target, count, 2));
  restore();
  return growth / count;
}

/** The median time of `body(size)` in milliseconds. The first runs warm it up. */
async function scaled(body) {
  const samples = [];
  for (let round = 0; round < 7; round++) {
    const start = now();
    await body(Number(size));
    samples.push(now() - start);
  }
  return median(samples.slice(2));
}

/** `size` exports, all at the top level. */
function flatSource() {
  const statement = (index) => `export const f${index} = (a) => \`\${a / 2}\` + /[/]/.test('text');`;
  return times(Number(size), statement).join('\n');
}

/** One export with `size` statements inside it, at a depth of 50. */
function nestedSource() {
  const statement = "if (a) { b(`${c / 2}`, /[/]/.test('text'), [{ d: 1 }]); } // note\n";
  return `export const f = () => ${'{'.repeat(50)}${statement.repeat(Number(size))}${'}'.repeat(50)};`;
}

/** Nanoseconds for each of `count` steps, after `warmUp` of them. */
function counted(warmUp, count, run) {
  run(warmUp);
  return (timed(() => run(count)) / count) * 1e6;
}

function makeMock() {
  const mock = (library.fakeFn ?? library.fn)(answer);
  if (typeof mock !== 'function') assert.fail();
  return mock;
}

const same = { run: real };

function refaked(count) {
  for (let done = 0; done < count; done += 1000) {
    const restore = fake(same, answer);
    callMany(same, 1000, 2);
    restore();
  }
}

const works = {
  made: () => counted(2000, 10_000, (count) => times(count, makeMock)),
  weight: () => {
    const kept = times(100, makeMock);
    return heapGrowth(() => kept.push(times(10_000, makeMock))) / 10_000;
  },
  refaked: () => counted(60_000, 300_000, refaked),
  recycled: () => counted(500, 3000, (count) => cycles(count, same)),
  answered: () => perCall(fake, 2),
  passed: () => perCall(spy, 1),
  missed: () => perCall(miss ?? spy, 1),
  cycle: () => steady(100, () => timed(() => cycles(100))),
  same: () => steady(100, () => timed(() => cycles(100, same))),
  memory: () => bytesPerCall(name === 'sinon' ? 20_000 : 200_000),
  unrecorded: () => bytesPerCall(1_000_000, { record: false }),
  leak: () => {
    cycles(10_000);
    return heapGrowth(() => cycles(1_000_000)) / 1024;
  },
  builtin: () => steady(10, () => timed(() => times(10, () => faker(os, 'hostname', 'box').restore()))),
  crowded: () => {
    const require = createRequire(import.meta.url);
    for (let index = 0; index < 2000; index++) require.cache[`${index}.js`] = { exports: {} };
    return steady(10, () => timed(() => cycles(10)));
  },
  isolated: () => isolate(() => perCall(fake, 2)),
  fakes: () =>
    scaled((count) => {
      const targets = times(count, () => ({ run: real }));
      const restores = targets.map((target) => fake(target, answer));
      for (const target of targets) callMany(target, 1, 2);
      for (const restore of restores) restore();
    }),
  layers: () =>
    scaled((count) => {
      const target = { run: real };
      const handles = times(count, () => faker(target, 'run', PASS));
      callMany(target, 10, 1);
      for (const handle of handles) handle.restore();
    }),
  keys: () =>
    scaled((count) => {
      const target = { run: real };
      const restore = fake(target, mapping(Object.fromEntries(times(count, (index) => [`key${index}`, index]))));
      for (let index = 0; index < count; index++) assert.equal(target.run(`key${index}`), index);
      restore();
    }),
  originals: () =>
    scaled(async (count) => {
      const target = { run: async (value) => value + 1 };
      const handle = faker(target, 'run', async (value) => (await handle.original(await value)) + 1);
      const results = await Promise.all(times(count, (index) => target.run(index)));
      handle.restore();
      assert.equal(results.at(-1), count + 1);
    }),
  answers: () =>
    scaled((count) => {
      const target = { run: real };
      const first = faker(target, 'run', 0);
      times(count, (index) => index).reduce((handle, index) => handle.answer(index), first);
      assert.equal(target.run(), count - 1);
      first.restore();
    }),
  source: async () => {
    const { rewriteModule } = await import('../rewrite/kit.js');
    const source = flatSource();
    return scaled(() => assert.notEqual(rewriteModule(source, false), source));
  },
  nested: async () => {
    const { rewriteModule } = await import('../rewrite/kit.js');
    const source = nestedSource();
    return scaled(() => assert.notEqual(rewriteModule(source, false), source));
  },
  scanned: async () => {
    const { rewriteModule } = await import('../rewrite/kit.js');
    const source = flatSource();
    const before = process.memoryUsage.rss();
    assert.notEqual(rewriteModule(source, false), source);
    return (process.resourceUsage().maxRSS * 1024 - before) / 2 ** 20;
  },
  isolates: () =>
    scaled((count) => {
      const target = { run: real };
      const body = async (id) => {
        fake(target, id);
        fakeEnv({ BENCH_ID: id });
        await null;
        assert.equal(`${target.run()}`, process.env.BENCH_ID);
      };
      return Promise.all(times(count, (id) => isolate(() => body(id))));
    }),
};

console.log(await works[work]());
