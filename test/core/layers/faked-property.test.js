import assert from 'node:assert/strict';
import { test } from 'node:test';
import { inspect } from 'node:util';
import { fakeProps, faker, PASS, REMOVE, scope, sequence, throws } from 'fakethrough';
import { descriptors, forbidLeaks, refuses, runAndCollect } from '../../support/helpers.js';

forbidLeaks();

const real = () => 'real';
const symbol = Symbol('key');
const define = (descriptor) => Object.defineProperty({}, 'key', { configurable: true, ...descriptor });
const targets = {
  'a method': () => ({ key: real }),
  'a value': () => ({ key: 'real' }),
  'a hidden, read-only value': () => define({ value: 'real' }),
  'a read-only function': () => define({ value: real }),
  'a getter': () => define({ get: real, enumerable: true }),
  'a get/set pair': () => define({ get: real, set() {} }),
  'a function served by a getter': () => define({ get: () => real }),
  'an inherited method': () => Object.create({ key: real }),
  'an inherited getter': () => Object.create(define({ get: real })),
  'a method of a sealed object': () => Object.seal({ key: real }),
  'a value of a sealed object': () => Object.seal({ key: 'real' }),
  'a member of a Proxy': () => new Proxy({ key: real }, {}),
  'a method that a Proxy makes up': () =>
    new Proxy({}, { get: (held, key) => (key === 'key' ? (held.key ?? real) : undefined) }),
  'a method of a Proxy that hides its descriptors': () => new Proxy({ key: real }, { getOwnPropertyDescriptor() {} }),
  'a getter of a Proxy that hides them and deletes nothing': () =>
    new Proxy(Object.create(define({ get: real })), { getOwnPropertyDescriptor() {}, deleteProperty: () => false }),
  'a method that a Proxy binds at each read': () =>
    new Proxy(Object.create({ key: real }), { get: (held, key) => held[key]?.bind?.(held) ?? held[key] }),
  'a symbol': () => ({ [symbol]: real }),
};

for (const [name, make] of Object.entries(targets)) {
  test(`three fakes on ${name} can be restored in any order, and leave the exact descriptor`, () => {
    for (const order of ['012', '021', '102', '120', '201', '210']) {
      const target = make();
      const key = name === 'a symbol' ? symbol : 'key';
      const [before, keys] = [descriptors(target), Object.keys(target)];
      const answer = () => (typeof target[key] === 'function' ? target[key]() : target[key]);
      const handles = [0, 1, 2].map((index) => faker(target, key, () => index));
      for (const index of order) {
        assert.equal(
          answer(),
          handles.findLastIndex((handle) => handle.active),
        );
        assert.deepEqual(Object.keys(target), keys);
        handles[index].restore();
        handles[index].restore();
      }
      assert.equal(answer(), 'real');
      assert.deepEqual(descriptors(target), before);
    }
  });
}

test("a value's fake is called at each read, and may fall through or throw", () =>
  scope(() => {
    const target = { port: 80 };
    const { calls } = faker(target, 'port', sequence(1, PASS, throws(new RangeError())));
    assert.deepEqual([target.port, target.port], [1, 80]);
    assert.throws(() => target.port, RangeError);
    assert.deepEqual(calls[1], { args: [], thisArg: target, by: 'original', result: 80 });
  }));

test('a setter keeps working, and an assignment to a faked value changes the original', () => {
  let stored = 'old';
  const pair = define({ get: () => stored, set: (value) => (stored = value) });
  const plain = { key: 'old' };
  scope(() => {
    for (const target of [pair, plain]) {
      faker(target, 'key', sequence('fake'));
      target.key = 'new';
      assert.deepEqual([target.key, target.key], ['fake', 'new']);
    }
    const readOnly = define({ value: 1 });
    faker(readOnly, 'key', 2);
    assert.throws(() => (readOnly.key = 3), TypeError);
  });
  assert.deepEqual([pair.key, plain.key], ['new', 'old']);
});

test('an assignment to an instance does not reach a faked value of its prototype', () =>
  scope(() => {
    const prototype = { key: 'old' };
    const instance = Object.create(prototype);
    faker(prototype, 'key', PASS);
    instance.key = 'own';
    assert.deepEqual([instance.key, prototype.key], ['own', 'old']);
  }));

test('installing on a prototype never runs its getter, and a read runs it once at most', () =>
  scope(() => {
    let runs = 0;
    class Box {
      #size = 1;
      get size() {
        runs++;
        return this.#size;
      }
      get measure() {
        const size = this.#size;
        return (unit) => `${size}${unit}`;
      }
    }
    faker(Box.prototype, 'size', sequence(PASS, 5));
    faker(Box.prototype, 'measure', (unit) => (unit === 'm' ? 'fake' : PASS));
    assert.equal(runs, 0);
    assert.throws(() => Box.prototype.measure, TypeError);
    const box = new Box();
    assert.deepEqual([box.size, box.size, runs], [1, 5, 1]);
    assert.deepEqual([box.measure('m'), box.measure('cm')], ['fake', '1cm']);
  }));

test('a lazy getter that replaces itself does not push the fake out', () => {
  const target = define({ get: () => Object.defineProperty(target, 'key', { value: 'loaded' }).key });
  const before = descriptors(target);
  scope(() => {
    faker(target, 'key', sequence(PASS, 'fake'));
    assert.deepEqual([target.key, target.key, target.key], ['loaded', 'fake', 'loaded']);
  });
  assert.deepEqual(descriptors(target), before);
});

test("another tool's replacement of a dummy stays, and its spies may be restored first or last", (t) => {
  const target = { key: real };
  const handle = faker(target, 'key', 'fake');
  const replacement = () => 'theirs';
  target.key = replacement;
  handle.restore();
  assert.equal(target.key, replacement);

  for (const order of ['spy fake -spy -fake', 'spy fake -fake -spy', 'fake spy -spy -fake', 'fake spy -fake -spy']) {
    const shared = { key: real };
    const ends = {};
    for (const step of order.split(' ')) {
      if (step === 'spy') ends['-spy'] = t.mock.method(shared, 'key').mock;
      else if (step === 'fake') ends['-fake'] = faker(shared, 'key', 'fake');
      else ends[step].restore();
    }
    assert.equal(shared.key(), 'real', order);
  }
});

test('a deleted dummy comes back', () => {
  const target = { key: real };
  const handle = faker(target, 'key', 'fake');
  delete target.key;
  handle.restore();
  assert.equal(target.key, real);
});

test('a fake outlives the key that fakeProps added without a trace', () => {
  const target = {};
  const added = fakeProps(target, { key: real });
  const handle = faker(target, 'key', 'fake');
  added.restore();
  assert.deepEqual(descriptors(target), {});
  handle.restore();
  assert.deepEqual(descriptors(target), {});
});

test('a failed restore does not stop the others, and the errors come together', () => {
  const [first, second, third] = [{ key: real }, { key: real }, { key: 1 }];
  const error = refuses(
    () =>
      scope(() => {
        for (const target of [first, second, third]) faker(target, 'key', 'fake');
        Object.freeze(first);
        Object.freeze(third);
      }),
    'RESTORE_FAILED',
    /Cannot restore 'key': the target is frozen/,
  );
  assert.equal(error.errors.length, 2);
  assert.deepEqual([first.key(), second.key, third.key], ['real', real, 1]);
});

test('bad input names the cause and the fix, and changes nothing', () => {
  const target = { hostname: real };
  const before = descriptors(target);
  for (const none of [undefined, null, 'os']) refuses(() => faker(none, 'key', 1), 'INVALID_ARGUMENT', /target/);
  refuses(() => faker(target, real), 'INVALID_ARGUMENT', /a property name/);
  refuses(() => faker(target, 'hostname'), 'INVALID_ARGUMENT', /third argument/, /PASS/);
  refuses(() => faker(Date, 'now'), 'INVALID_ARGUMENT', /third argument/);
  refuses(() => faker(Date.now), 'INVALID_ARGUMENT', /a fake/);
  refuses(() => faker(target, 'hostName', 1), 'MISSING_KEY', /Did you mean 'hostname'\?/, /fakeProps/);
  refuses(() => faker(Date, 'noww', () => 1), 'MISSING_KEY', /Did you mean 'now'\?/);
  for (const answer of [undefined, {}, { a: 1 }]) refuses(() => faker(Date, 'noww', answer), 'MISSING_KEY');
  refuses(() => faker(Date, 'getTime', 1), 'MISSING_KEY', /Date\.prototype/);
  assert.doesNotMatch(refuses(() => faker(target, 'unrelated', 1), 'MISSING_KEY').message, /Did you mean/);
  refuses(() => faker(target, 'hostname', REMOVE), 'INVALID_ARGUMENT', /fakeProps/);
  refuses(() => faker(target, 'hostname', 1, { strcit: true }), 'INVALID_ARGUMENT', /Did you mean 'strict'\?/);
  refuses(() => faker(target, 'hostname', 1, { record: 'no' }), 'INVALID_ARGUMENT', /true or false/);
  refuses(() => faker(target, 'hostname', 1, { propagate: ['ENOENT'] }), 'INVALID_ARGUMENT', /error classes/);
  refuses(() => faker(target, 'hostname', 1, true), 'INVALID_ARGUMENT', /options/);
  assert.deepEqual(descriptors(target), before);
});

test('the error for a field advises faking the instance, and the error for a #private one says that it cannot be faked', () =>
  scope(() => {
    class Button {
      #host = 'real';
      onClick = () => this.#host;
      constructor() {
        this.onDrag = real;
      }
    }
    class Icon extends Button {}
    const button = new Icon();
    for (const [target, key] of [
      [Button.prototype, 'onClick'],
      [Icon, 'onClick'],
      [Icon.prototype, 'onDrag'],
    ]) {
      assert.doesNotMatch(refuses(() => faker(target, key, 1), 'MISSING_KEY', /use the instance/).message, /fakeProps/);
      assert.equal(faker(button, key, 'fake') && button[key](), 'fake');
    }
    assert.doesNotMatch(
      refuses(() => faker(button, '#host', 1), 'MISSING_KEY', /cannot be faked/).message,
      /fakeProps/,
    );
  }));

test('a fake that cannot take effect throws', () => {
  refuses(() => faker(Object.freeze({ key: real }), 'key', 1), 'LOCKED', /'key'/, /frozen/);
  refuses(() => faker(define({ get: assert.fail, configurable: false }), 'key', 1), 'LOCKED', /not configurable/);
  refuses(() => faker(Object.seal(Object.create({ key: real })), 'key', 1), 'LOCKED', /prototype/);
  const held = {};
  refuses(() => faker(new Proxy(held, { get: () => real }), 'anything', 1), 'NO_EFFECT', /Proxy/);
  refuses(() => faker(new Proxy({ key: real }, { defineProperty: () => true }), 'key', 1), 'NO_EFFECT', /Proxy/);
  assert.deepEqual(descriptors(held), {});
});

test('no probe outlives its attempt, whichever traps of a Proxy misbehave', () => {
  const fail = () => assert.fail('trap');
  const ways = {
    getOwnPropertyDescriptor: [undefined, () => undefined],
    deleteProperty: [undefined, () => false, () => true, fail],
    defineProperty: [undefined, () => false, () => true, fail],
    get: [undefined, (_, key) => (key === 'key' ? real : undefined)],
  };
  const combine = (all, [trap, options]) => all.flatMap((traps) => options.map((way) => ({ ...traps, [trap]: way })));
  for (const traps of Object.entries(ways).reduce(combine, [{}])) {
    for (const inner of [{ key: real }, Object.create({ key: real })]) {
      const target = new Proxy(inner, traps);
      let handle;
      try {
        handle = faker(target, 'key', 'fake');
      } catch (error) {
        assert.match(error.code, /NO_EFFECT|LOCKED/);
      }
      if (handle) assert.equal(target.key(), 'fake');
      handle?.restore();
      assert.deepEqual([inner.key, target.key], [real, real], inspect(traps));
    }
  }
  const deaf = new Proxy({}, { get() {} });
  refuses(() => fakeProps(deaf, { added: 1 }), 'NO_EFFECT');
  assert.deepEqual(descriptors(deaf), {});
});

test('a restored fake can be garbage collected, even if its handle and its dummy are kept', () => {
  const source = `
    const target = { run() {} };
    const keeper = faker(target, 'run', PASS);
    function install() {
      const [fake, owner] = [() => 1, { run() {} }];
      const props = fakeProps(target, { added: fake });
      props.restore();
      faker(owner, 'run', 1).restore();
      return { props, handle: faker(target, 'run', fake), dummy: target.run, refs: [new WeakRef(fake), new WeakRef(owner)] };
    }
    const kept = install();
    target.run();
    kept.handle.restore();
    const { refs } = kept;`;
  assert.equal(runAndCollect(source, 'console.log(kept.handle.calls.length, keeper.active)'), '1 true');
});
