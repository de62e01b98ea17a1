// Runs under the register hook, in the project that copies-model.test.js writes.

import assert from 'node:assert/strict';
import { faker, PASS, restoreAll } from 'fakethrough';
import rates from './rates.cjs';
import { held } from './user.js';

const { default: fc } = await import(process.argv[2]);
const { default: alias } = await import('./alias.cjs');
const real = rates.rate;

function play(steps) {
  const object = { rate: real };
  const look = { rates: () => rates.rate, alias: () => alias.other, object: () => object.rate };
  Object.assign(look, { copy: () => held()[0], again: () => held()[1] });
  const ways = [
    [['rates'], (...rest) => faker(rates, 'rate', ...rest)],
    [['alias'], (...rest) => faker(alias, 'other', ...rest)],
    [['object'], (...rest) => faker(object, 'rate', ...rest)],
    [['rates', 'alias'], (...rest) => faker(real, ...rest)],
  ];
  const ended = faker(object, 'rate', 'ended');
  const kept = object.rate;
  ended.restore();
  let fakes = [];
  let asked = [];

  /** The places that the fakes have joined to `place`. `kept` stands for every ended dummy. */
  function joinedTo(place) {
    const found = new Set([place]);
    for (const one of found)
      for (const { reach } of fakes) if (reach.includes(one)) for (const more of reach) found.add(more);
    return found;
  }

  function compare(place, fn) {
    const joined = joinedTo(place);
    const stack = fakes.filter(({ reach }) => joined.has(reach[0])).reverse();
    const answering = stack.findIndex(({ answers }) => answers);
    asked = [];
    assert.equal(fn(), stack[answering]?.id ?? 'real');
    assert.deepEqual(
      asked,
      (answering < 0 ? stack : stack.slice(0, answering + 1)).map(({ id }) => id),
    );
    if (place === 'kept') return;
    if (stack.length === 0) assert.equal(fn, real);
    for (const other of joined) if (other !== 'kept') assert.equal(look[other](), fn);
  }

  try {
    for (const [id, [ends, choice, copies, answers]] of steps.entries()) {
      if (ends) {
        const fake = fakes[choice % fakes.length];
        fake?.handle.restore();
        fakes = fakes.filter((other) => other !== fake);
      } else {
        const [places, install] = ways[choice % ways.length];
        const handle = install(() => asked.push(id) && (answers ? id : PASS), { copies });
        fakes.push({ id, answers, handle, reach: copies ? [...places, 'copy', 'again', 'kept'] : places });
      }
      for (const place in look) compare(place, look[place]());
      compare('kept', kept);
    }
  } finally {
    restoreAll();
  }
  for (const place in look) assert.equal(look[place](), real);
}

const steps = fc.array(fc.tuple(fc.boolean(), fc.nat(11), fc.boolean(), fc.boolean()), { maxLength: 20, size: 'max' });
const { MODEL_RUNS = 300, MODEL_SEED = 1 } = process.env;
fc.assert(fc.property(steps, play), { numRuns: Number(MODEL_RUNS), seed: Number(MODEL_SEED) });
console.log('done');
