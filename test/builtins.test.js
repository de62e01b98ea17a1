import assert from 'node:assert/strict';
import fs, * as fsNamespace from 'node:fs';
import { createRequire } from 'node:module';
import os, * as osNamespace from 'node:os';
import { version } from 'node:process';
import { test } from 'node:test';
import * as library from 'fakethrough';
import { descriptors, forbidLeaks, read, refuses, run } from './helpers.js';

forbidLeaks();

const { faker, fakeProps, scope, sequence } = library;
const require = createRequire(import.meta.url);

test('every way to import a builtin sees the fake, and any of them may be the target', () => {
  const real = fs.existsSync;
  const before = descriptors(fs);
  const views = [fs, fsNamespace, require('node:fs')];
  for (const target of views) {
    scope(() => {
      faker(target, 'existsSync', 'fake');
      for (const view of views) assert.equal(view.existsSync('absent'), 'fake');
    });
    for (const view of views) assert.equal(view.existsSync, real);
  }
  assert.deepEqual(descriptors(fs), before);
});

test('a builtin that is first imported under a fake gets the real function back', () => {
  const source = `
    const handle = faker(process.getBuiltinModule('zlib'), 'gzipSync', 'fake');
    const { check } = await import('./late.js');
    const during = check();
    handle.restore();
    console.log(during, check().constructor.name);`;
  const files = { 'late.js': "import { gzipSync } from 'node:zlib'; export const check = () => gzipSync('');" };
  assert.equal(run(source, { files }), 'fake Buffer');
});

test('a named import of a value follows the newest fake', () => {
  const real = version;
  const older = faker(process, 'version', 'v1');
  const newer = faker(process, 'version', () => `${process.version}.2`);
  assert.equal(version, 'v1.2');
  newer.restore();
  assert.equal(version, 'v1');
  older.restore();
  assert.equal(version, real);
  scope(() => {
    fakeProps(osNamespace, { EOL: '\r' });
    assert.deepEqual([os.EOL, osNamespace.EOL], ['\r', '\r']);
  });
});

test('a namespace is a target also when its copy is a fake, or out of date', () => {
  scope(() => {
    faker(osNamespace, 'EOL', 'older');
    faker(osNamespace, 'EOL', () => `${os.EOL}, newer`);
    assert.equal(osNamespace.EOL, 'older, newer');
  });
  const { release } = os;
  os.release = () => 'patched';
  const seen = scope(() => faker(osNamespace, 'release', () => `${os.release()}, fake`) && os.release());
  os.release = release;
  require('node:module').syncBuiltinESMExports();
  assert.equal(seen, 'patched, fake');
});

test('a builtin cannot be replaced as a whole', () => {
  refuses(() => faker(osNamespace, 'default', {}), 'LOCKED', /its members/);
});

test('filling named imports spends no answers and records no reads', () =>
  scope(() => {
    const { calls } = faker(os, 'EOL', sequence('a', 'b'));
    faker(fs, 'existsSync', true).restore();
    assert.deepEqual([osNamespace.EOL, calls.length, os.EOL, os.EOL], ['a', 0, 'a', 'b']);
  }));

test('only a fake on a builtin renews the named imports', () =>
  scope(() => {
    const { arch } = os;
    os.arch = () => 'assigned';
    faker({ run() {} }, 'run', 1).restore();
    const seen = osNamespace.arch;
    os.arch = arch;
    assert.equal(seen, arch);
  }));

test("a method of Node's own Storage is faked for one instance", { skip: process.versions.node < '22' }, () => {
  const source = `
    scope(() => {
      faker(sessionStorage, 'getItem', mapping({ theme: 'dark' }));
      fakeProps(sessionStorage, { user: 'ada' });
      console.log(sessionStorage.getItem('theme'), sessionStorage.getItem('user'), localStorage.getItem('theme'));
    });
    console.log(sessionStorage.length);`;
  const flags = ['--experimental-webstorage', '--localstorage-file', 'storage'];
  assert.equal(run(source, { flags }), 'dark ada null\n0');
});

test('import and require give the same library', () => {
  assert.deepEqual({ ...require('fakethrough') }, { ...library });
});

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
  assigned.delete('code'); // Node assigns it to each warning.
  const source = `${replaceEverything}
    work(); // Node cannot load its own modules from here on.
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
