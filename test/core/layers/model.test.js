// Random runs of everything at once, compared with a model after each step.
// For a longer run: MODEL_RUNS=100000 MODEL_SEED=7 node test/core/layers/model.test.js

import assert from 'node:assert/strict';
import { AsyncResource } from 'node:async_hooks';
import { test } from 'node:test';
import { activeFakes, fakeEnv, fakeProps, faker, isolate, PASS, REMOVE, scope } from 'fakethrough';
import fc from 'fast-check';
import { descriptors } from '../../support/helpers.js';
import { Model } from './model.js';

// A browser has no variables and no isolates, and its scopes must nest.
const hasNode = typeof document === 'undefined';
const env = hasNode ? process.env : {};
env.FT_SET = 'real';

const shapes = fc.record({
  place: fc.constantFrom(
    'own',
    'own',
    'inherited',
    'sealed',
    'proxy',
    'hiding',
    'binding',
    'Map',
    ...(hasNode ? ['FT_SET', 'FT_UNSET'] : []),
  ),
  form: fc.constantFrom('writable', 'readOnly', 'getter', 'pair'),
  callable: fc.boolean(),
  enumerable: fc.boolean(),
  symbol: fc.boolean(),
});

/** What a Proxy serves without a descriptor counts as inherited. */
const inherits = (place) => ['inherited', 'hiding', 'binding'].includes(place);

/** A real target of this shape, with the model of its property. */
function create({ place, form: wanted, callable: isCallable, enumerable, symbol }) {
  const variable = place.startsWith('FT_');
  const form = variable || ['sealed', 'Map', 'hiding'].includes(place) ? 'writable' : wanted;
  const callable = isCallable && !variable && place !== 'Map';
  const key = variable ? place : symbol ? Symbol('key') : 'key';
  let held = callable ? () => 'real' : 'real';
  const accessors = { get: () => held, set: form === 'pair' ? (value) => (held = value) : undefined };
  const data = { value: held, writable: form === 'writable' };
  const isData = form === 'writable' || form === 'readOnly';
  const own = Object.defineProperty({}, key, { enumerable, configurable: true, ...(isData ? data : accessors) });
  const set = (inner, name, value) => Reflect.set(inner, name, value);
  const make = {
    own: () => own,
    inherited: () => Object.create(own),
    sealed: () => Object.seal(own),
    proxy: () => new Proxy(own, {}),
    // As the objects of happy-dom: these give no descriptors, and one deletes nothing.
    hiding: () => new Proxy(own, { getOwnPropertyDescriptor() {}, set }),
    binding: () => new Proxy(Object.create(own), { getOwnPropertyDescriptor() {}, deleteProperty: () => false, set }),
    Map: () => new Map([[key, held]]),
  };
  const target = make[place]?.();
  const model = new Model({
    real: place === 'FT_UNSET' ? undefined : 'real',
    callable,
    variable,
    writable: form === 'writable' || form === 'pair',
    setter: form === 'pair',
    readOnly: form === 'readOnly' && !inherits(place),
  });
  const holder = () => target ?? process.env;
  const read = () => (place === 'Map' ? target.get(key) : holder()[key]);
  return {
    place,
    key,
    model,
    holder,
    use: () => (callable ? read()?.() : read()),
    write: (value) => (place === 'Map' ? target.set(key, value) : assert.ok(Reflect.set(holder(), key, value))),
    state: () =>
      place === 'Map'
        ? [...target]
        : variable
          ? read()
          : [descriptors(target), descriptors(own), form === 'pair' || read()],
  };
}

const actions = {
  /** With `under`, it is an answer on top of that fake. */
  faker({ member, context, id, choice, install, under }) {
    const { model, place, key } = member;
    const { callable, variable } = model.kind;
    if (place === 'Map') return;
    if (!variable && model.floor(openAround(context).views).value === undefined) {
      assert.throws(() => context.run(() => (under ? under.handle.answer(PASS) : faker(member.holder(), key, PASS))), {
        code: 'MISSING_KEY',
      });
      return;
    }
    const fake = ['answer', 'pass', 'throw', 'wrap'][choice % 4];
    const bodies = {
      answer: `fake ${id}`,
      pass: () => PASS,
      throw: () => JSON.parse('{'),
      wrap: () => `wrap ${id} ${member.use()}`,
    };
    const usual = variable || place === 'sealed' ? undefined : [undefined, 'get', 'set'][choice % 3];
    const on = under ? under.on : usual;
    if (on === 'set') bodies.wrap = PASS;
    if (on === 'get' && callable) {
      bodies.answer = () => () => `fake ${id}`;
      bodies.wrap = () => {
        const beneath = member.use();
        return () => `wrap ${id} ${beneath}`;
      };
    }
    let layer = { fake, id, on };
    if (variable || (place === 'sealed' && !callable)) {
      // These cannot run a getter, so the answer given now stays.
      const answers = { answer: bodies.answer, wrap: `wrap ${id} ${model.answer(context.views)}` };
      layer = answers[fake] && { value: answers[fake] };
    }
    const put = () =>
      under?.handle.answer(bodies[fake]) ?? faker(member.holder(), key, bodies[fake], { propagate: false, on });
    Object.assign(install(layer, put) ?? {}, { member, on, under });
  },

  answer(step) {
    const { world, context, choice } = step;
    const [view] = openAround(context).views;
    const known = world.fakes.filter((fake) => fake.active && fake.member && (view || !fake.view));
    const under = known[choice % known.length];
    if (under)
      actions.faker({ ...step, member: under.member, install: installer(world, under.member, context), under });
  },

  props({ member, id, choice, install }) {
    const { model, place, key } = member;
    const value = choice % 4 === 0 && place !== 'sealed' && !inherits(place) ? undefined : `value ${id}`;
    const values = { [key]: value === undefined ? REMOVE : model.kind.callable ? () => value : value };
    // After a removal, a value no longer has a read-only property to take its attributes from.
    if (value === undefined && model.kind.readOnly) return;
    install({ value }, () => (model.kind.variable ? fakeEnv(values) : fakeProps(member.holder(), values)));
  },

  write({ member, context, id }) {
    if (!member.model.mayWrite(context.views)) return;
    context.run(() => member.write(`write ${id}`));
    member.model.write(context.views, `write ${id}`);
  },

  restore({ world, context, choice }) {
    const fake = world.fakes[choice % world.fakes.length];
    if (!fake) return;
    context.run(fake.handle.restore);
    fake.end();
  },

  async open({ world, context, choice }) {
    const isolated = hasNode && choice % 3 > 0;
    const parent = openAround(context);
    const opened = { parent, open: true };
    opened.views = isolated ? [opened, ...parent.views] : parent.views;
    const body = () => {
      opened.run = hasNode ? AsyncResource.bind(call) : call;
      return new Promise((resolve, reject) => Object.assign(opened, { resolve, reject }));
    };
    opened.result = context.run(() => (isolated ? isolate : scope)(body));
    world.contexts.push(opened);
    await null;
  },

  async close({ world, context, choice }) {
    if (!context.parent || !context.open) return;
    context.open = false;
    const outcome = new Error('from the body');
    context[choice % 2 ? 'reject' : 'resolve'](outcome);
    assert.equal(await context.result.catch((error) => error), outcome);
    for (const fake of world.fakes.toReversed()) if (fake.owner === context) fake.end();
  },
};

const call = (work) => work();
const openAround = (context) => (context.open ? context : openAround(context.parent));

function installer(world, member, context) {
  const owner = openAround(context);
  const [view] = owner.views;
  return (layer, install) => {
    const isFixed = member.place === 'Map' || member.place === 'sealed';
    if (view && isFixed && layer && !layer.fake) {
      assert.throws(() => context.run(install), { code: 'NOT_PRIVATE' });
      return;
    }
    const fake = { handle: context.run(install), owner, view, active: true };
    const added = layer && { ...layer, view };
    if (added) member.model.layers.push(added);
    fake.end = () => {
      for (const other of world.fakes.toReversed()) if (other.under === fake) other.end();
      fake.active = false;
      member.model.remove(added);
    };
    world.fakes.push(fake);
    return fake;
  };
}

function compare({ members, contexts, fakes }) {
  for (const { run, views } of contexts) {
    for (const { use, model } of members) assert.equal(run(use), model.answer(views));
  }
  const active = fakes.filter((fake) => fake.active).map((fake) => fake.handle);
  assert.ok(activeFakes().length === active.length && activeFakes().every((handle, index) => handle === active[index]));
}

async function play(targets, steps) {
  const outside = { open: true, views: [], run: call };
  const world = { members: targets.map(create), contexts: [outside], fakes: [] };
  const state = () => [world.members.map((member) => member.state()), hasNode && descriptors(process).env];
  const start = state();
  try {
    for (const [id, [action, which, where, choice]] of steps.entries()) {
      const member = world.members[which % world.members.length];
      const context = hasNode
        ? world.contexts[where % world.contexts.length]
        : world.contexts.findLast(({ open }) => open);
      await actions[action]({ world, member, context, id, choice, install: installer(world, member, context) });
      compare(world);
    }
  } finally {
    for (const context of hasNode ? world.contexts : world.contexts.toReversed())
      await actions.close({ world, context, choice: 0 });
    for (const { handle } of world.fakes) handle.restore();
  }
  assert.deepEqual(state(), start);
}

test('any run of fakes, writes, restores and scopes matches the model, and leaves no trace', async () => {
  const environment = { ...env };
  const action = fc.constantFrom(
    'faker',
    'faker',
    'answer',
    'props',
    'props',
    'write',
    'restore',
    'restore',
    'open',
    'close',
  );
  const steps = fc.array(fc.tuple(action, fc.nat(5), fc.nat(11), fc.nat(59)), { maxLength: 40, size: 'max' });
  const targets = fc.uniqueArray(shapes, { minLength: 1, maxLength: 3, selector: ({ place }) => place });
  const { MODEL_RUNS = 1000, MODEL_SEED = 1 } = env;
  await fc.assert(fc.asyncProperty(targets, steps, play), { numRuns: Number(MODEL_RUNS), seed: Number(MODEL_SEED) });
  assert.deepEqual({ ...env }, environment);
});
