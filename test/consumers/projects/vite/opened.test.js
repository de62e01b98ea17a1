import { existsSync } from 'node:fs';
import { createServer } from 'node:http';
import os from 'node:os';
import { DatabaseSync } from 'node:sqlite';
import axios from 'axios';
import { fakeAll, fakeEnv, fakeProps, faker, isolate, PASS, restoreAll } from 'fakethrough';
import { pathExists } from 'fs-extra';
import fetch from 'node-fetch';
import * as uuid from 'uuid';
import { afterEach, expect, test } from 'vitest';
import * as named from './lib/named.js';
import double from './lib/plain.js';
import * as shop from './lib/shop';

afterEach(restoreAll);

test('a default export, a value and a copy are faked inside their file', () => {
  faker(shop, 'default', 100);
  faker(shop, 'limit', 50);
  faker(os, 'hostname', 'fake', { copies: true });
  faker(existsSync, true);
  expect([shop.default(), shop.price(10), shop.host(), existsSync('absent')]).toEqual([100, 200, 'fake', true]);
  restoreAll();
  expect([shop.price(10), shop.price(1), shop.host(), existsSync('absent')]).toEqual([0, 12, os.hostname(), false]);
});

test('a default export that is an expression, or a name', () => {
  faker(double, 'fake');
  faker(named, 'default', 'fake');
  expect([double(1), named.default(), named.inner()]).toEqual(['fake', 'fake', 'fake']);
  restoreAll();
  expect([double(1), named.default(), named.inner()]).toEqual([2, 'real', 'real']);
});

test('packages that Vitest leaves to Node, with their default exports', async () => {
  const server = createServer((_, response) => response.setHeader('connection', 'close').end('real'));
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  const url = `http://127.0.0.1:${server.address().port}/`;
  const look = async () => [
    (await axios({ url, proxy: false, adapter: 'http' })).data,
    await (await fetch(url)).text(),
    await pathExists('absent'),
    uuid.v4() === 'fake',
    'fake' in new DatabaseSync(':memory:'),
  ];
  faker(axios, async () => ({ data: 'fake' }));
  faker(fetch, async () => new Response('fake'));
  faker(pathExists, async () => true);
  faker(uuid, 'v4', 'fake');
  faker(DatabaseSync, { fake: true });
  const during = await look();
  restoreAll();
  const after = await look().finally(() => server.close());
  expect([during, after]).toEqual([
    ['fake', 'fake', true, true, true],
    ['real', 'real', false, false, false],
  ]);
});

test('import.meta.env', () => {
  const look = () => [import.meta.env.DEV, import.meta.env.PROD, import.meta.env.VITE_NAME];
  const values = { DEV: false, PROD: true, VITE_NAME: 'fake' };
  for (const install of [() => fakeProps(import.meta.env, values), () => fakeEnv(values)]) {
    install();
    expect(look()).toEqual([false, true, 'fake']);
    restoreAll();
    expect(look()).toEqual([true, false, undefined]);
  }
  expect(() => isolate(() => fakeProps(import.meta.env, values))).toThrow(/private/);
});

test('fakeAll covers a module, also for calls inside it', () => {
  const { fakes } = fakeAll(shop, { price: PASS, default: 100 });
  expect([shop.price(1), shop.limit]).toEqual([110, 5]);
  expect(fakes.default.spy).toHaveBeenCalledTimes(1);
  expect(shop.host).toThrow(/no fake for the call host/);
  restoreAll();
  expect(shop.price(1)).toBe(12);
});
