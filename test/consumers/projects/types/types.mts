// Compiled, never run. `exact` pins a type; `@ts-expect-error` marks what must not compile.

import childProcess from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import {
  activeFakes,
  type Call,
  callsBack,
  configure,
  type FakeHandle,
  FakerError,
  type FakerErrorCode,
  type FakerOptions,
  fakeAll,
  fakeEnv,
  fakeProps,
  faker,
  type Handle,
  isolate,
  mapping,
  match,
  PASS,
  partial,
  REMOVE,
  rejects,
  resolves,
  restoreAll,
  restoreEach,
  scope,
  sequence,
  throws,
  withFakes,
} from 'fakethrough';
import 'fakethrough/register';
import { createTransformer } from 'fakethrough/jest';
import plugin from 'fakethrough/vite';

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
declare function exact<Expected>(): <Actual>(
  value: Actual,
  ...mismatch: Same<Actual, Expected> extends true ? [] : [never]
) => Expected | undefined;

declare class Client {
  constructor(url: string);
  static connect(url: string): Client;
  private secret;
  send(text: string, urgent?: boolean): number;
}
declare const service: {
  port: number;
  nickname?: string;
  Client: typeof Client;
  add(a: number, b: number): number;
  load(id: string): Promise<{ id: string }>;
  first<Item>(items: Item[]): Item | undefined;
  onClose?(code: number): boolean;
  log(...parts: string[]): void;
  bound(this: Date): string;
  anything(): unknown;
};
const error = new Error();

// A plain method: key, parameters, this, answer and calls.
const add = faker(service, 'add', function (a, b) {
  exact<typeof service>()(this);
  exact<[number, number]>()([a, b] as [typeof a, typeof b]);
  return a > b ? a : PASS;
});
exact<Call<[a: number, b: number], number, typeof service>[]>()(add.calls);
exact<typeof service.add>()(add.original);
faker(service, 'add', 3);
faker(service, 'add', throws(error));
faker(service, 'add', PASS, { strict: true, record: false, propagate: [TypeError] });
faker(service, 'add', 1, { propagate: (thrown) => thrown.code === 'ENOENT' });
faker(service, 'bound', function () {
  exact<Date>()(this);
  return '';
});
// @ts-expect-error: a wrong key
faker(service, 'subtract', 1);
// @ts-expect-error: a wrong constant
faker(service, 'add', 'three');
// @ts-expect-error: a wrong answer
faker(service, 'add', () => 'three');
// @ts-expect-error: a wrong parameter
faker(service, 'add', (a: string) => a.length);
// @ts-expect-error: no promise is expected
faker(service, 'add', rejects(error));
// @ts-expect-error: no promise is expected
faker(service, 'add', async () => 1);
// @ts-expect-error: REMOVE is no answer
faker(service, 'add', REMOVE);
// @ts-expect-error: no fake
faker(service, 'add');
// @ts-expect-error: an unknown option
faker(service, 'add', 1, { loose: true });

// Values, and properties that may be absent.
exact<number>()(faker(service, 'port', () => 81).original);
faker(process, 'version', 'v99.0.0');
faker(process.env, 'HOME', '/here');
faker(service, 'nickname', undefined);
faker(service, 'onClose', (code) => {
  exact<number>()(code);
  return true;
});
// @ts-expect-error: a wrong value
faker(service, 'port', '81');
// @ts-expect-error: a wrong answer
faker(service, 'onClose', () => 1);

// No result, an unknown one, and a generic.
faker(service, 'log', (...parts) => void exact<string[]>()(parts));
faker(service, 'log', () => {});
faker(service, 'log', undefined);
// @ts-expect-error: a wrong parameter
faker(service, 'log', (part: number) => part);
faker(service, 'anything', new Date());
faker(console, 'log', (text) => [text].length);
faker(process, 'exit', throws(error));
faker(service, 'anything', () => 1);
faker(service, 'anything', { any: 'thing' });
faker(service, 'first', (items) => {
  exact<unknown[]>()(items);
  return items[1];
});
faker(service, 'first', <Item,>(items: Item[]) => items[1]);
faker(JSON, 'parse', (text) => text.length);

// Promises.
faker(service, 'load', async (id) => (id ? { id } : PASS));
faker(service, 'load', (id) => (id ? Promise.resolve({ id }) : PASS));
faker(service, 'load', async () => throws(error));
faker(service, 'load', rejects(error));
faker(globalThis, 'fetch', async (url) => (url === 'api' ? Response.json([]) : PASS));
// @ts-expect-error: the caller expects a promise
faker(service, 'load', { id: 'a' });
// @ts-expect-error: a wrong answer
faker(globalThis, 'fetch', async () => 'text');

// Overloads: a fake may suit any one.
faker(fs, 'readFileSync', 'text');
faker(fs, 'readFileSync', () => Buffer.from(''));
faker(fs, 'readFileSync', (path) => {
  exact<fs.PathOrFileDescriptor>()(path);
  return path === 'a' ? 'text' : PASS;
});
faker(fs, 'readFileSync', (path: string, encoding: 'utf8') => path + encoding);
faker(fs.promises, 'readFile', async () => 'text');
faker(
  fs.promises,
  'readFile',
  mapping({ a: Promise.resolve('text'), b: async () => Buffer.from(''), c: rejects(error) }),
);
faker(os, 'userInfo', () => ({ ...os.userInfo(), username: 'ada' }));
faker(childProcess, 'exec', (command: string, done?: (error: Error | null, out: string, err: string) => void) => {
  done?.(null, command, '');
  return new childProcess.ChildProcess();
});
faker(childProcess, 'exec', (command) => (command === 'ls' ? throws(error) : PASS));
faker(childProcess, 'spawnSync', (command) => (command === 'ls' ? throws(error) : PASS));
exact<fs.PathOrFileDescriptor | undefined>()(faker(fs, 'readFileSync', PASS).calls[0]?.args[0]);
// @ts-expect-error: no overload returns a number
faker(fs, 'readFileSync', () => 1);
// @ts-expect-error: no overload resolves to a number
faker(fs.promises, 'readFile', async () => 1);
// @ts-expect-error: the caller expects a child process
faker(childProcess, 'exec', () => 'output');

// Classes.
const client = faker(service, 'Client', class extends Client {});
exact<[url: string] | undefined>()(client.calls[0]?.args);
faker(service, 'Client', (url) => (url ? Client.connect(url) : PASS));
faker(service, 'Client', mapping({ local: class extends Client {} }));
faker(Client, 'connect', (url) => new Client(url));
faker(Client.prototype, 'send', (text, urgent) => {
  exact<boolean | undefined>()(urgent);
  return text.length;
});
faker(globalThis, 'Date', () => new Date(0));
faker(Date, 'now', 0);
// @ts-expect-error: its instances are no clients
faker(service, 'Client', class {});
// @ts-expect-error: a private property
faker(Client.prototype, 'secret', 1);

// Builders.
faker(fs, 'readFileSync', mapping({ 'app.conf': 'debug=1', 'locked.conf': throws(error), other: sequence('a', PASS) }));
faker(service, 'add', mapping({ 1: (a, b) => exact<number>()(b) ?? a }));
faker(service, 'add', mapping(new Map([[1, 2]])));
faker(
  service,
  'add',
  mapping([
    [[1, 2], 3],
    [[match((a) => exact<number>()(a) ?? a > 1), 2], sequence(1, (a) => a, throws(error))],
  ]),
);
faker(fs, 'readFileSync', mapping([[['a', { encoding: match((name: string) => name > 'a') }], 'text']]));
const shared = mapping({ a: 'text', b: throws(error) });
faker(fs, 'readFileSync', shared);
const steps = sequence(1, 2, PASS);
faker(service, 'add', steps);
// @ts-expect-error: a wrong answer
faker(service, 'add', mapping({ 1: 'three' }));
// @ts-expect-error: a wrong argument
faker(service, 'add', mapping([[['one', 2], 3]]));
// @ts-expect-error: too many arguments
faker(service, 'add', mapping([[[1, 2, 3], 3]]));
// @ts-expect-error: a wrong key
faker(service, 'add', mapping(new Map([['one', 2]])));
// @ts-expect-error: a wrong answer
faker(service, 'add', sequence(1, 'two'));
// @ts-expect-error: a wrong answer
faker(service, 'add', shared);

// faker(fn, fake).
exact<FakeHandle<typeof os.hostname>>()(faker(os.hostname, () => 'box'));
faker(os.hostname, 'box', { record: false });
faker(fs.existsSync, (path) => path === 'a');
// @ts-expect-error: a wrong answer
faker(os.hostname, () => 1);

// Values and variables.
interface Settings {
  PORT: number;
}
declare const settings: Settings;
exact<Handle>()(fakeEnv({ A: 'a', B: 1, C: true, D: 1n, E: undefined, F: null, G: REMOVE }, { clear: true }));
fakeEnv(settings);
fakeEnv(process.env);
fakeProps(process, { platform: 'win32' });
fakeProps(globalThis, { __DEV__: true, fetch: REMOVE });
fakeProps(settings, settings, { snapshot: true });
fakeProps(new Map<string, number>(), { a: 1, b: REMOVE });
fakeProps(new Map<number, number>(), new Map([[1, 2]]));
// @ts-expect-error: an object is no value for a variable
fakeEnv({ A: {} });
// @ts-expect-error: no such platform
fakeProps(process, { platform: 'amiga' });
// @ts-expect-error: a wrong value
fakeProps(new Map<string, number>(), { a: 'one' });

// Scopes.
exact<number>()(scope(() => service.port));
exact<Promise<string>>()(isolate(async () => os.hostname()));
const inProduction = withFakes(() => fakeEnv({ NODE_ENV: 'production' }));
exact<typeof service.first>()(inProduction(service.first));
@inProduction
export class Suite {
  @inProduction
  run(times: number): number {
    return times;
  }
}
declare function hook(run: (context: object) => unknown, timeout?: number): void;
restoreEach({ beforeEach: hook, afterEach: hook });
hook(restoreAll);
exact<Handle[]>()(activeFakes());
exact<FakerErrorCode>()(new FakerError('LOCKED', '').code);
{
  using handle = faker(os, 'hostname', 'box');
  exact<boolean>()(handle.active);
}

// A bare handle holds any handle.
let held: FakeHandle = add;
held = faker(os, 'userInfo', PASS);
held = faker(service, 'port', 81);
held = faker(fs.existsSync, true);
held = client;
held.clear();
export const named: FakeHandle<typeof os.hostname> = faker(os, 'hostname', 'box');

// Options.
declare const options: FakerOptions;
exact<FakeHandle<typeof os.hostname>>()(faker(os.hostname, 'box', options));
faker(fs.existsSync, (path) => exact<fs.PathLike>()(path) === 'a', { copies: true });
faker(fs.existsSync, mapping({ a: true }), { copies: true });
faker(service, 'add', (a, b) => a + b, options);
configure(configure({ propagate: true, verify: true, copies: false }));
// @ts-expect-error: a wrong answer
faker(os.hostname, 1, { copies: true });
// @ts-expect-error: it is no default
configure({ on: 'get' });
exact<string>()(plugin().name);
createTransformer({ transformer: 'ts-jest', options: {} });
export function generic<Target extends object>(target: Target, key: keyof Target): Handle {
  return faker(target, key, PASS as never);
}

// on.
const written = faker(service, 'port', (port) => void exact<number>()(port), { on: 'set' });
exact<[value: number] | undefined>()(written.calls[0]?.args);
exact<number>()(written.original);
faker(service, 'port', PASS, { on: 'set' });
faker(service, 'port', mapping({ 80: undefined }), { on: 'set' });
faker(service, 'add', () => (a: number) => a, { on: 'get' });
faker(service, 'onClose', (code) => code > 0, { on: 'call' });
// @ts-expect-error: a read gives the function
faker(service, 'add', () => 1, { on: 'get' });
// @ts-expect-error: a wrong parameter
faker(service, 'port', (port: string) => port, { on: 'set' });

// resolves, callsBack, partial and otherwise.
faker(service, 'load', resolves({ id: 'a' }));
faker(fs.promises, 'readFile', mapping({ a: resolves('text') }, rejects(error)));
faker(fs.promises, 'unlink', resolves());
faker(fs.promises, 'readdir', resolves([]));
faker(
  service,
  'add',
  mapping({ 1: 2 }, (a, b) => exact<number>()(a) ?? b),
);
faker(fs, 'readFile', callsBack(null, 'text'));
faker(fs, 'unlink', mapping({ a: callsBack(null) }, callsBack(error)));
faker(childProcess, 'exec', callsBack(null, 'out', ''));
faker(os, 'userInfo', () => partial({ username: 'ada' }));
faker(fs, 'statSync', partial({ size: 1, isFile: () => true }));
faker(fs, 'statSync', mapping({ a: partial({ size: 1 }) }));
faker(globalThis, 'fetch', resolves(partial({ ok: true, headers: { get: () => 'text' } })));
faker(globalThis, 'fetch', async () => partial({ status: 404 }));
faker(process, 'memoryUsage', () => partial({ rss: 1 }));
export const whole: Client = partial({ send: (text) => text.length });
// @ts-expect-error: a wrong value
faker(service, 'load', resolves({ id: 1 }));
// @ts-expect-error: no promise is expected
faker(service, 'add', resolves(1));
// @ts-expect-error: a wrong answer for a miss
faker(service, 'add', mapping({ 1: 2 }, 'three'));
// @ts-expect-error: a wrong value
faker(fs, 'readFile', callsBack(null, 1));
// @ts-expect-error: it takes no callback
faker(service, 'add', callsBack(null));
// @ts-expect-error: a wrong key
faker(os, 'userInfo', () => partial({ user: 'ada' }));
// @ts-expect-error: a wrong value
faker(os, 'userInfo', partial({ uid: 'one' }));
// @ts-expect-error: a wrong value
faker(globalThis, 'fetch', resolves(partial({ ok: 'yes' })));
// @ts-expect-error: the caller expects a promise
faker(globalThis, 'fetch', () => partial({ ok: true }));

// fakeAll.
const all = fakeAll(service, { add: (a, b) => exact<number>()(a) ?? b, load: mapping({ a: resolves({ id: 'a' }) }) });
exact<[a: number, b: number] | undefined>()(all.fakes.add.calls[0]?.args);
held = all.fakes.log;
fakeAll(fs, { existsSync: true }, { otherwise: PASS, verify: true });
fakeAll(Client.prototype).restore();
// @ts-expect-error: a value
fakeAll(service, { port: 81 });
// @ts-expect-error: a wrong answer
fakeAll(service, { add: 'three' });
// @ts-expect-error: a value has no fake
all.fakes.port;

// Answers keep their context inside the builders.
faker(globalThis, 'fetch', sequence(resolves(partial({ ok: false })), rejects(error)));
faker(globalThis, 'fetch', mapping({ a: resolves(partial({ ok: true })) }, resolves(partial({ status: 404 }))));
faker(fs, 'statSync', sequence(partial({ size: 1 })));
const fallback = mapping({ a: 1 }, 0);
faker(service, 'add', fallback);
// @ts-expect-error: a wrong answer for a miss
faker(os, 'hostname', mapping({ a: 'box' }, 0));
const mixed = mapping({ a: 'box' }, 0);
// @ts-expect-error: the same, built earlier
faker(os, 'hostname', mixed);
// @ts-expect-error: a wrong answer, built earlier
faker(os, 'hostname', steps);
// @ts-expect-error: a wrong value
faker(fs, 'statSync', sequence(partial({ size: 'big' })));
