import assert from 'node:assert/strict';
import { test } from 'node:test';
import { read, run } from '../support/helpers.js';

// Every function that the language offers on these is replaced at once.
const replaceEverything = `
  import { withFakes, throws, match, restoreAll } from 'fakethrough';
  import os from 'node:os';
  import util from 'node:util';
  import { AsyncLocalStorage } from 'node:async_hooks';
  const classes = [Array, Map, Set, WeakMap, WeakSet, Object, Function, Promise, RegExp, String, Symbol, Error, AsyncLocalStorage];
  const iterators = [[].keys(), new Map().keys(), new Set().keys()].map(Object.getPrototypeOf);
  const members = [globalThis, Reflect, Math, util, util.types, ...classes, ...classes.map((type) => type.prototype), ...iterators]
    .flatMap((holder) => Reflect.ownKeys(holder).map((key) => ({ holder, key, ...Object.getOwnPropertyDescriptor(holder, key) })))
    .filter(({ key, value, configurable }) => typeof value === 'function' && configurable && key !== 'constructor');
  const { apply, construct } = Reflect;
  let seen = '';
  let watching = false;
  const see = (key) => { if (watching) seen += ' ' + (typeof key === 'symbol' ? key.description : key); };
  function work() {
    const target = { run: () => 'real', port: 1, Type: class {} };
    watching = true;
    const answers = isolate(() => {
      faker(target, 'run', mapping({ a: sequence('mapped') }));
      faker(target, 'run', mapping([[[{ deep: match(() => true) }], 'deep']]));
      faker(target, 'run', () => { throw 1; });
      faker(target, 'port', 2);
      faker(target, 'Type', class { made = 'made'; });
      faker(os, 'hostname', () => typeof os.hostname());
      fakeEnv({ WHERE: 'private' });
      return [target.run('a'), target.run({ deep: 1 }), target.run('b'), target.port, new target.Type().made, os.hostname(), process.env.WHERE];
    });
    withFakes(() => { fakeProps(target, { port: REMOVE, added: 1 }, { snapshot: true }); fakeEnv({ WHERE: 1 }); })(() => {})();
    watching = false;
    return answers;
  }`;
const expected = 'mapped,deep,real,2,made,string,private';

test('the library works while all that it could use is faked, and no fake sees its calls', () => {
  const source = `${replaceEverything}
    for (let index = 0; index < members.length; index++) {
      const { holder, key } = members[index];
      faker(holder, key, () => (see(key), PASS), { record: false });
    }
    const answers = work();
    restoreAll();
    assert.ok(members.every(({ holder, key, value }) => holder[key] === value));
    console.log(answers + seen);`;
  assert.equal(run(source), expected);
});

test('the same holds for functions put in by fakeProps, and for a polluted Object.prototype', () => {
  const source = `${replaceEverything}
    for (let index = 0; index < members.length; index++) {
      const { holder, key, value } = members[index];
      // Node itself walks a Map when AsyncLocalStorage opens a context.
      if (holder === iterators[1]) continue;
      fakeProps(holder, { [key]: function (...args) { see(key); return new.target ? construct(value, args) : apply(value, this, args); } });
    }
    fakeProps(Object.prototype, { get: 1, set: 1, value: 1, writable: 1, strict: true, clear: true, has: 1, return: 1 });
    const answers = work();
    restoreAll();
    assert.ok(members.every(({ holder, key, value }) => holder[key] === value));
    console.log(answers + seen);`;
  assert.equal(run(source), expected);
});

test('read-only members of Object.prototype, named like those of the library, change nothing', () => {
  const assigned = new Set(read('dist/index.mjs').match(/(?<=\.)\w+(?= (\?\?)?= )/g));
  const source = `${replaceEverything}
    work(); // Node cannot load its own modules from here on, nor give a warning: it assigns to such names too.
    import { configure } from 'fakethrough';
    configure({ propagate: false });
    const keys = ${JSON.stringify([...assigned, 'declined', 'error', 'errors'])};
    for (const key of keys) Object.defineProperty(Object.prototype, key, { __proto__: null, value: 1, configurable: true });
    const target = { run: () => 'real' };
    const { calls } = faker(target, 'run', sequence(() => JSON.parse('{'), throws(2)));
    const answers = [target.run(), work()];
    try { target.run(); } catch (error) { answers.push(error); }
    for (const key of keys) delete Object.prototype[key];
    console.log([answers, calls[0].declined.name, calls[1].error].join());`;
  assert.equal(run(source), `real,${expected},2,SyntaxError,2`);
});
