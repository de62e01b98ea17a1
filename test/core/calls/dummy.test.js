import assert from 'node:assert/strict';
import childProcess from 'node:child_process';
import fs from 'node:fs';
import { createServer } from 'node:http';
import http2 from 'node:http2';
import { join } from 'node:path';
import { test } from 'node:test';
import { promisify } from 'node:util';
import { faker, mapping, PASS, rejects, scope, sequence, throws } from 'fakethrough';
import { forbidLeaks, project } from '../../support/helpers.js';

forbidLeaks();

function module() {
  class Client {
    static #made = 0;
    static made() {
      // biome-ignore lint/complexity/noThisInStatic: a Proxy as `this` would break this
      return this.#made;
    }
    constructor(url) {
      Client.#made++;
      this.url = url;
      this.madeAs = new.target;
    }
    ping() {
      return 'real';
    }
  }
  return { Client };
}

test('a dummy keeps the name, length, source and statics', () =>
  scope(() => {
    const real = fs.realpath;
    const keys = Object.keys(fs);
    faker(fs, 'realpath', PASS);
    assert.notEqual(fs.realpath, real);
    assert.deepEqual([fs.realpath.name, fs.realpath.length, `${fs.realpath}`], [real.name, real.length, `${real}`]);
    assert.equal(fs.realpath.native, real.native);
    assert.deepEqual(Object.keys(fs), keys);
  }));

test('a class that falls through keeps instanceof, new.target, subclasses and private statics', () =>
  scope(() => {
    const target = module();
    const { Client } = target;
    const old = new Client('old');
    const { calls } = faker(target, 'Client', PASS);
    class Sub extends target.Client {}
    const [fresh, sub] = [new target.Client('fresh'), new Sub('sub')];
    assert.ok(old instanceof target.Client && fresh instanceof Client && sub instanceof Sub && sub instanceof Client);
    assert.deepEqual([fresh.madeAs, sub.madeAs, target.Client.made()], [Client, Sub, 3]);
    assert.deepEqual(
      calls.map((call) => call.args),
      [['fresh'], ['sub']],
    );
    assert.throws(() => target.Client(), TypeError);
  }));

test('a fake class keeps its own methods, and its instances pass instanceof', () =>
  scope(() => {
    const target = module();
    class Offline {
      ping = () => this.pong();
      pong() {
        return 'fake';
      }
    }
    for (const fake of [Offline, mapping({ url: sequence(Offline) }), () => new Offline()]) {
      faker(target, 'Client', fake);
      const client = new target.Client('url');
      assert.equal(client.ping(), 'fake');
      assert.ok(client instanceof Offline && client instanceof target.Client && !({} instanceof target.Client));
    }
  }));

test('a plain function as a constructor gets the methods of the original, and may fall through', () =>
  scope(() => {
    const target = module();
    faker(target, 'Client', function (url) {
      if (url === 'real') return PASS;
      this.url = 'fake';
    });
    assert.deepEqual([new target.Client('a').url, new target.Client('a').ping()], ['fake', 'real']);
    assert.equal(new target.Client('real').url, 'real');
  }));

test('a fake class may extend the dummy, and a static may be faked on it', () =>
  scope(() => {
    const target = module();
    const { Client } = target;
    faker(target, 'Client', PASS);
    faker(
      target,
      'Client',
      class extends target.Client {
        ping() {
          return `${super.ping()} ${this.url}`;
        }
      },
    );
    faker(target.Client, 'made', 7);
    assert.deepEqual([new target.Client('a').ping(), Client.made(), target.Client.made()], ['real a', 7, 7]);
  }));

test("a fake class's own statics win, newest first, until it is restored", () => {
  const target = module();
  const { Client } = target;
  class Counting {
    static #count = 5;
    static level = 1;
    fake = true;
    static made() {
      return Counting.#count;
    }
  }
  const older = faker(target, 'Client', class extends Counting {});
  const dummy = target.Client;
  class Wrapping extends dummy {
    static made() {
      // biome-ignore lint/complexity/noThisInStatic: this is what is tested
      return super.made() + 1;
    }
  }
  const newer = faker(target, 'Client', Wrapping);
  dummy.level++;
  assert.deepEqual([dummy.made(), class extends dummy {}.made(), dummy.level, dummy.name], [6, 6, 2, 'Client']);
  assert.equal(
    scope(() => faker(dummy, 'made', 7) && dummy.made()),
    7,
  );
  newer.restore();
  assert.equal(dummy.made(), 5);
  older.restore();
  assert.deepEqual([dummy.made(), 'level' in dummy, 'level' in Client], [0, false, false]);
});

test('a fake Date class has its own now(), and the other statics of the original', () =>
  scope(() => {
    faker(
      globalThis,
      'Date',
      class extends Date {
        static now = () => 5;
      },
    );
    assert.deepEqual([Date.now(), Date.UTC(1970, 0)], [5, 0]);
  }));

test('Date can be faked for new, and keeps its statics', () =>
  scope(() => {
    faker(globalThis, 'Date', (...args) => (args.length ? PASS : new Date(0)));
    assert.deepEqual(
      [new Date().toJSON(), new Date(5).getTime(), Date.UTC(1970, 0)],
      ['1970-01-01T00:00:00.000Z', 5, 0],
    );
  }));

test('a saved dummy acts as the original after restore', () => {
  const target = { run: () => 'real' };
  const handle = faker(target, 'run', 'fake');
  const saved = target.run;
  handle.restore();
  assert.deepEqual([saved(), handle.calls], ['real', []]);
});

test('promisify(exec) is intercepted, and runs no command', () =>
  scope(async () => {
    const marker = join(project({}), 'ran');
    for (const key of ['exec', 'execFile']) {
      const failure = new Error('exit 1');
      const answers = [(...args) => args.at(-1)(null, 'out', 'err'), (...args) => args.at(-1)(failure, 'o', 'e')];
      faker(childProcess, key, sequence(...answers, throws(failure), rejects(failure)));
      const run = () => promisify(childProcess[key])(...(key === 'exec' ? [`touch ${marker}`] : ['touch', [marker]]));
      assert.deepEqual(await run(), { stdout: 'out', stderr: 'err' });
      await assert.rejects(run(), { message: 'exit 1', stdout: 'o', stderr: 'e' });
      await assert.rejects(run(), failure);
      await assert.rejects(run(), failure);
    }
    assert.equal(fs.existsSync(marker), false);
  }));

test('a promisified call that falls through gets the real promise form', () =>
  scope(async () => {
    const { calls } = faker(childProcess, 'execFile', PASS);
    const pending = promisify(childProcess.execFile)(process.execPath, ['-p', '"hi"']);
    assert.ok(pending.child.pid);
    assert.deepEqual(await pending, { stdout: 'hi\n', stderr: '' });
    assert.equal(calls.length, 1);
  }));

test('a promisified call is intercepted by a fake that was installed over a restored dummy', () =>
  scope(async () => {
    const target = { exec: scope(() => faker(childProcess, 'exec', PASS) && childProcess.exec) };
    faker(target, 'exec', (_, done) => done(null, 'fake', ''));
    assert.deepEqual(await promisify(target.exec)('echo real'), { stdout: 'fake', stderr: '' });
  }));

test('other promisified functions are intercepted too', () =>
  scope(async () => {
    faker(fs, 'exists', (_, done) => done(true));
    faker(fs, 'stat', (_, done) => done(null, 'stats'));
    assert.deepEqual([await promisify(fs.exists)('absent'), await promisify(fs.stat)('absent')], [true, 'stats']);
    const timer = faker(globalThis, 'setTimeout', (done, delay, value) => (delay > 1 ? done(value) : PASS));
    assert.equal(await promisify(setTimeout)(3_600_000, 'at once'), 'at once');
    assert.equal(await promisify(setTimeout)(1, 'really'), 'really');
    timer.restore();
    const target = { stat: promisify(fs.stat) };
    faker(target, 'stat', 'fake');
    assert.equal(promisify(target.stat)('absent'), 'fake');
  }));

test('promisify(http2.connect) gives the session, whether the fake replaces it, wraps it or falls through', async (t) => {
  const server = http2.createServer();
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  t.after(() => server.close());
  const connectWith = (fake) =>
    scope(() => faker(http2, 'connect', fake) && promisify(http2.connect)(`http://127.0.0.1:${server.address().port}`));
  const [session, { connect }] = [{ fake: true }, http2];
  assert.equal(await connectWith((_, listener) => listener(session, 'socket')), session);
  for (const fake of [PASS, (...args) => connect(...args)]) {
    const real = await connectWith(fake);
    assert.equal(real.connecting, false);
    real.close();
  }
});

test('a fake of fetch handles one URL, and lets another through to a real server', async (t) => {
  const server = createServer((_, response) => response.setHeader('connection', 'close').end('real'));
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  t.after(() => server.close());
  const base = `http://127.0.0.1:${server.address().port}`;
  await scope(async () => {
    faker(globalThis, 'fetch', async (url) => (url.endsWith('/api') ? Response.json([]) : PASS));
    assert.deepEqual(await (await fetch(`${base}/api`)).json(), []);
    assert.equal(await (await fetch(`${base}/other`)).text(), 'real');
  });
});

test("a call that falls through an instance's fake goes to a later fake on its prototype", () =>
  scope(() => {
    const prototype = { read: () => 'real' };
    const instance = Object.create(prototype);
    faker(instance, 'read', PASS);
    const later = faker(prototype, 'read', 'later');
    assert.equal(instance.read(), 'later');
    later.restore();
    assert.equal(instance.read(), 'real');
  }));

test('new returns the same promise that the fake returned, however it settles', () =>
  scope(() => {
    const api = { Task: class {} };
    const promise = Promise.resolve(PASS);
    faker(api, 'Task', () => promise);
    assert.equal(new api.Task(), promise);
  }));

test('the in operator finds the statics of a fake class, until it is restored', () => {
  const api = { Client: class {} };
  const handle = faker(
    api,
    'Client',
    class {
      static region = 'eu';
      send() {}
    },
  );
  const dummy = api.Client;
  assert.deepEqual(['region' in dummy, 'absent' in dummy], [true, false]);
  handle.restore();
  assert.equal('region' in dummy, false);
});
