import assert from 'node:assert/strict';
import { EventEmitter } from 'node:events';
import fs, * as fsNamespace from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { promisify } from 'node:util';
import { activeFakes, fakeAll, faker, isolate, mapping, PASS, REMOVE, scope } from 'fakethrough';
import { descriptors, forbidLeaks, project, refuses, run } from '../support/helpers.js';
import { flag } from '../support/process.js';

forbidLeaks();

class Store extends EventEmitter {
  port = 80;
  close = () => 'real';
  get size() {
    return assert.fail('a getter ran');
  }
  read() {
    return 'real';
  }
}

test('on an instance, every function is faked, inherited ones too, and values and getters are left', () => {
  const store = new Store();
  const before = descriptors(store);
  const all = fakeAll(store, { read: mapping({ a: 'fake' }) });
  assert.deepEqual([store.read('a'), store.read('b'), store.port, `${store}`], ['fake', 'real', 80, '[object Object]']);
  refuses(() => store.close(1), 'DECLINED', /^fakeAll\(Store\) has no fake for the call close\(1\)/);
  refuses(() => store.emit('x'), 'DECLINED', /emit/);
  assert.deepEqual([activeFakes(), all.fakes.read.calls.length, all.fakes.close.calls.length], [[all], 2, 1]);
  assert.deepEqual([store.constructor, new Store().read(), 'size' in all.fakes], [Store, 'real', false]);
  all.fakes.close.restore();
  assert.equal(store.close(), 'real');
  all.restore();
  assert.deepEqual([descriptors(store), all.fakes.read.active], [before, false]);
});

test('otherwise is the fake for all unnamed functions, also on a prototype and in an isolate', () => {
  const store = new Store();
  for (const [otherwise, expected] of [
    [undefined, undefined],
    [PASS, 'real'],
    [() => 'fake', 'fake'],
  ]) {
    assert.equal(
      isolate(() => fakeAll(Store.prototype, {}, { otherwise }) && store.read()),
      expected,
    );
  }
  assert.equal(store.read(), 'real');
});

test('on a builtin, by either import, nothing real runs, not even behind a lazy getter', () => {
  const folder = join(project({}), 'made');
  const before = descriptors(fs);
  for (const target of [fs, fsNamespace]) {
    scope(() => {
      fakeAll(target, { existsSync: true });
      assert.equal(fsNamespace.existsSync(folder), true);
      for (const key of ['mkdirSync', 'opendirSync', 'ReadStream']) refuses(() => fs[key](folder), 'DECLINED');
      assert.equal(typeof fs.promises, 'object');
    });
  }
  assert.deepEqual([fs.existsSync(folder), descriptors(fs)], [false, before]);
});

test('on an ES module, fakeAll needs the register hook, and then covers calls inside that module', () => {
  const files = {
    'db.js':
      "export const size = 1, read = () => 'real', both = () => read(); export { read as default }; export class Pool {}",
  };
  const source = new URL('fixtures/es-module-needs-flag.js', import.meta.url);
  assert.equal(run(source, { files }), 'NEEDS_REGISTER');
  assert.equal(run(source, { files, flags: flag }), 'fake 1 Pool,both,default,read');
});

test('verify requires calls only for the named fakes, and reports a DECLINED error that was caught', () => {
  const store = new Store();
  const verified = (body) => () => scope(() => fakeAll(store, { read: 1 }, { verify: true }) && body());
  assert.equal(verified(() => store.read())(), 1);
  refuses(
    verified(() => {}),
    'UNVERIFIED',
    /'read'/,
  );
  refuses(
    verified(() => store.read() && assert.throws(store.close)),
    'UNVERIFIED',
    /close\(\)/,
  );
});

test('if one function cannot be faked, none is', () => {
  const target = Object.defineProperty({ first() {}, port: 80 }, 'locked', { value() {} });
  const store = new Store();
  const before = [descriptors(target), descriptors(store)];
  refuses(() => fakeAll(target, {}, { verify: true }), 'LOCKED', /'locked'/);
  refuses(() => fakeAll(store, { raed: 1 }), 'MISSING_KEY', /Did you mean 'read'/);
  refuses(() => fakeAll(store, { port: 1 }), 'INVALID_ARGUMENT', /leaves values/);
  refuses(() => fakeAll(class Empty {}), 'NO_EFFECT', /Empty\.prototype/);
  for (const args of [
    [],
    [store, 1],
    [store, { read: REMOVE }],
    [store, {}, { on: 'get' }],
    [store, {}, { otherwise: REMOVE }],
  ]) {
    refuses(() => fakeAll(...args), 'INVALID_ARGUMENT');
  }
  assert.deepEqual([descriptors(target), descriptors(store)], before);
});

test('an own constructor is a function like any other, unless it leads from a prototype to its class', () =>
  scope(() => {
    const factories = { constructor: () => 'real' };
    assert.equal(fakeAll(factories).label, 'fakeAll(object)');
    refuses(factories.constructor, 'DECLINED');
    function Old() {}
    Old.prototype = { constructor: Old, run() {} };
    assert.deepEqual(Object.keys(fakeAll(Old.prototype).fakes), ['run']);
  }));

test('deep covers the classes and objects that the target holds, and leaves what others share', () => {
  const real = () => 'real';
  class Base {
    inherited() {
      return 'real';
    }
  }
  class Client extends Base {
    static connect = real;
    query() {
      return 'real';
    }
  }
  const pool = {
    query: real,
    inner: { list: [{ run: real }], byName: new Map([['a', { run: real }]]) },
    store: new Store(),
  };
  const shared = {
    fs,
    Math,
    EventEmitter,
    out: process.stdout,
    bytes: Buffer.from('a'),
    url: new URL('a:b'),
    day: new Date(0),
  };
  const db = { Client, pool, shared, http: Object.assign(() => 'real', { get: real }) };
  pool.db = db;
  const look = () => [
    new db.Client().query(),
    new Client().inherited(),
    db.Client.connect(),
    pool.query(),
    pool.store.read(),
    pool.inner.list.at(0).run(),
    pool.inner.byName.get('a').run(),
    db.http.get(),
  ];
  const others = [Base.prototype, Store.prototype, EventEmitter.prototype, ...Object.values(shared)];
  // As lists, since Node 24 compares a `Symbol.toStringTag` by identity, even where it is a descriptor.
  const state = (holders) => holders.map(descriptors).map((all) => Reflect.ownKeys(all).map((key) => [key, all[key]]));
  const [before, untouched] = [state([Client, Client.prototype, pool]), state(others)];
  scope(() => {
    fakeAll(db, {}, { deep: true, otherwise: undefined });
    assert.deepEqual([look(), state(others), activeFakes().length], [Array(8).fill(undefined), untouched, 1]);
  });
  scope(() => fakeAll({ pool }, {}, { deep: true }) && refuses(pool.query, 'DECLINED', /the call pool\.query\(\)/));
  refuses(() => fakeAll(Object.freeze({ pool, real }), {}, { deep: true }), 'LOCKED');
  assert.deepEqual([look(), state([Client, Client.prototype, pool])], [Array(8).fill('real'), before]);
});

test('on a builtin, a function that falls through may use the other real functions, but no other caller may', async () => {
  const [file, other] = ['a', 'b'].map((name) => join(project({}), name));
  await scope(async () => {
    fakeAll(fs, { writeFileSync: PASS, writeFile: PASS, readFileSync: PASS });
    fs.writeFileSync(file, Buffer.from('now'));
    assert.equal(`${fs.readFileSync(file)}`, 'now');
    await promisify(fs.writeFile)(file, 'later');
    await assert.rejects(promisify(fs.unlink)(file), { code: 'DECLINED' });
    await new Promise((done) => fs.writeFile(other, '', () => done(refuses(() => fs.openSync(file), 'DECLINED'))));
  });
  assert.equal(fs.readFileSync(file, 'utf8'), 'later');
});

test("on console, process and globalThis, Node keeps working, and the test's own calls still throw", () => {
  const source = new URL('fixtures/console-process-globalthis-node.js', import.meta.url);
  assert.equal(run(source), '1');
});

const automatic = (target, fakes = {}) => fakeAll(target, fakes, { deep: true, otherwise: undefined });

test('deep skips a read-only nested property, and fakes the functions in a Map', () =>
  scope(() => {
    const real = () => 'real';
    const library = { levels: Object.freeze({ real }), send: real, handlers: new Map([['drop', real]]) };
    const { restore } = automatic(library);
    assert.deepEqual(
      [library.levels.real(), library.send(), library.handlers.get('drop')()],
      ['real', undefined, undefined],
    );
    restore();
    assert.equal(library.handlers.get('drop'), real);
  }));

test('under deep, a later fake on a prototype reaches the instances that the target holds', () => {
  for (const more of [{ Store }, {}]) {
    scope(() => {
      const db = { ...more, store: new Store() };
      automatic(db);
      const { restore } = faker(Store.prototype, 'read', 'later');
      assert.deepEqual([db.store.read(), db.store.close()], ['later', undefined]);
      restore();
      assert.equal(db.store.read(), undefined);
    });
  }
});

test('with deep, two names for one class stay equal, and no accessor runs on an instance whose constructor was skipped', () =>
  scope(() => {
    class Client {
      #open = true;
      get open() {
        return this.#open;
      }
      set open(open) {
        this.#open = open;
      }
    }
    const library = { Client, default: Client, inner: { Client }, held: new Client() };
    const { fakes } = automatic(library);
    const made = new library.default();
    made.open = false;
    assert.deepEqual(
      [library.default, library.inner.Client].map((type) => type === library.Client),
      [true, true],
    );
    assert.deepEqual([made.open, library.held.open, fakes.Client.calls.length], [undefined, true, 1]);
  }));

test('a promise as the target throws, unless the test names its methods', () =>
  scope(() => {
    const promise = Promise.resolve({});
    refuses(() => fakeAll(promise), 'INVALID_ARGUMENT', /await/);
    assert.equal(fakeAll(promise, { catch: 'fake' }) && promise.catch(), 'fake');
  }));

test('with deep, a module that exports only values is accepted, as by an automatic mock', () =>
  scope(() => assert.equal(fakeAll({ limit: 1 }, {}, { deep: true, otherwise: undefined }).active, true)));

test('with deep, a frozen module is still an error, since every export would stay real', () =>
  refuses(() => fakeAll(Object.freeze({ send() {} }), {}, { deep: true, otherwise: undefined }), 'LOCKED'));

test('under deep, a class that is in a Map and also has a name is faked in both', () =>
  scope(() => {
    class Job {
      constructor() {
        assert.fail('the constructor ran');
      }
      run() {}
    }
    const module = { byName: new Map([['job', Job]]), nested: { Job } };
    fakeAll(module, {}, { deep: true, otherwise: undefined });
    assert.ok(new module.nested.Job() instanceof Job && new (module.byName.get('job'))() instanceof Job);
    assert.deepEqual(
      Object.getOwnPropertyNames(module.byName).filter((key) => key === 'job'),
      [],
    );
  }));
