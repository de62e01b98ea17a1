// The real targets of a page. Every call that falls through goes to Vitest's own server.

import {
  activeFakes,
  fakeAll,
  fakeEnv,
  fakeFn,
  fakeProps,
  faker,
  isolate,
  mapping,
  PASS,
  resolves,
  restoreEach,
  scope,
} from 'fakethrough';
import { afterEach, beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { mode } from './lib/user.js';

restoreEach({ beforeEach, afterEach });
const tick = () => new Promise((resolve) => setTimeout(resolve));
const caught = (attempt) =>
  (async () => attempt())().then(
    () => expect.unreachable(),
    (error) => error,
  );

test('fetch', async () => {
  faker(window, 'fetch', mapping({ '/api': resolves(Response.json(['tea'])) }));
  expect(await (await fetch('/api')).json()).toEqual(['tea']);
  expect(await (await fetch('/lib/clock.js')).text()).toContain('real');
});

test('WebSocket, with new', () => {
  const { calls } = faker(
    window,
    'WebSocket',
    class {
      send = fakeFn();
    },
  );
  const socket = new WebSocket(`ws://${location.host}/chat`);
  socket.send('hello');
  expect([socket instanceof WebSocket, WebSocket.OPEN, socket.send.args, calls.length]).toEqual([
    true,
    1,
    [['hello']],
    1,
  ]);
});

test('Date', () => {
  faker(Date, 'now', 5);
  faker(window, 'Date', (...args) => (args.length ? PASS : new Date(0)));
  expect([Date.now(), new Date().getUTCFullYear(), new Date(7).getTime()]).toEqual([5, 1970, 7]);
});

test('localStorage', () => {
  scope(() => {
    faker(localStorage, 'getItem', mapping({ theme: 'dark' }));
    fakeProps(localStorage, { user: 'ada' });
    expect([localStorage.getItem('theme'), localStorage.getItem('user'), sessionStorage.getItem('theme')]).toEqual([
      'dark',
      'ada',
      null,
    ]);
  });
  expect([localStorage.getItem('theme'), localStorage.getItem('user'), localStorage.getItem('getItem')]).toEqual([
    null,
    null,
    null,
  ]);
});

test('matchMedia', () => {
  faker(window, 'matchMedia', mapping({ print: { matches: true } }));
  expect([matchMedia('print').matches, matchMedia('all') instanceof MediaQueryList]).toEqual([true, true]);
});

test('navigator.clipboard, by its method or as a whole', async () => {
  faker(navigator.clipboard, 'readText', resolves('pasted'));
  expect(await navigator.clipboard.readText()).toBe('pasted');
  faker(navigator, 'clipboard', { writeText: fakeFn() });
  navigator.clipboard.writeText('copied');
  expect(navigator.clipboard.writeText).toHaveBeenCalledWith('copied');
});

test("document.title, with on: 'set'", () => {
  const title = faker(document, 'title', mapping({ hidden: undefined }), { on: 'set' });
  document.title = 'shown';
  document.title = 'hidden';
  expect([document.title, title.args]).toEqual(['shown', [['shown'], ['hidden']]]);
});

test('a method of HTMLElement.prototype, in order with a mock of the runner', () => {
  const [button, clicked] = [document.createElement('button'), vi.fn()];
  const click = faker(HTMLElement.prototype, 'click', PASS);
  button.onclick = clicked;
  button.click();
  expect(click.calls[0].thisArg).toBe(button);
  expect(click.spy).toHaveBeenCalledBefore(clicked);
  expect(clicked).not.toHaveBeenCalledBefore(click.spy);
});

test('location is refused, and the advice works', () => {
  for (const [target, key] of [
    [window, 'location'],
    [location, 'assign'],
    [location, 'hash'],
  ]) {
    expect(() => faker(target, key, PASS)).toThrow(/cannot be redefined.*history\.pushState/);
  }
  const { href } = location;
  history.pushState(null, '', '#orders');
  expect(location.hash).toBe('#orders');
  history.replaceState(null, '', href);
});

test('faker(fn), beside a frame of another origin', async () => {
  const frame = Object.assign(document.createElement('iframe'), { sandbox: '', srcdoc: 'other', name: 'other' });
  onTestFinished(() => frame.remove());
  await new Promise((resolve) => document.body.append(Object.assign(frame, { onload: resolve })));
  expect(() => window[0].document).toThrow();
  faker(atob, 'fake');
  expect(atob('')).toBe('fake');
  expect(fakeAll({ inner: { run() {} } }, {}, { deep: true }).active).toBe(true);
});

test('fakeAll on console and on the window leaves the runner running', async () => {
  const wait = tick();
  fakeAll(console);
  fakeAll(window, { atob: 'fake' });
  await wait;
  expect(atob('')).toBe('fake');
  expect(() => setTimeout(() => {})).toThrow(/no fake for the call setTimeout/);
});

test('isolate and fakeEnv are refused, and the advice works', async () => {
  expect((await caught(() => isolate(() => {}))).code).toBe('NOT_PRIVATE');
  expect(() => fakeEnv({ VITE_MODE: 'fake' })).toThrow(/fakeProps\(import\.meta\.env/);
  expect([scope(() => fakeProps(import.meta.env, { VITE_MODE: 'fake' }) && mode()), mode()]).toEqual([
    'fake',
    undefined,
  ]);
});

test('async scopes nest, and an overlap is an error that leaves no fake', async () => {
  const target = { a: 0, b: 0 };
  const faking = (key, wait) => scope(async () => faker(target, key, 1) && (await wait()));
  await scope(async () => {
    await tick();
    faker(target, 'a', 1);
    await faking('b', tick);
    expect({ ...target }).toEqual({ a: 1, b: 0 });
  });
  const first = faking('a', tick);
  expect(() => faking('b', tick)).toThrow(/overlap/);
  await first;
  const older = caught(() => faking('a', tick));
  await null;
  const newer = caught(() => faking('b', () => older));
  expect([(await older).code, (await newer).code, activeFakes()]).toEqual(['NOT_PRIVATE', 'NOT_PRIVATE', []]);
});

test('a failed assertion, a misused matcher and a stack overflow are no decline', () => {
  const dive = () => dive() + 1;
  for (const fake of [
    () => expect(1).toBe(2),
    () => expect(1).toHaveBeenCalled(),
    () => vi.spyOn({}, 'absent'),
    dive,
  ]) {
    const mail = { send: () => 'real' };
    faker(mail, 'send', fake);
    expect(mail.send).toThrow();
  }
});

test('the warning goes to the console, with the line that threw', () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  scope(() => faker(Math, 'hypot', () => JSON.parse('{')) && Math.hypot());
  expect(warn.mock.calls.join()).toMatch(/FAKE_THREW.*faker\(Math, 'hypot'\) threw.*page\.test\.js/s);
});

test('an error starts at its caller', async () => {
  const attempts = [
    () => faker({}, 'absent', 1),
    () => fakeFn(PASS)(),
    () => scope(() => void faker(Math, 'hypot', 1, { verify: true })),
  ];
  for (const attempt of attempts)
    expect(/^.*:\d+:\d+\)?$/m.exec((await caught(attempt)).stack.replace(/.*made .*/, ''))[0]).toMatch(
      /page\.test\.js/,
    );
});
