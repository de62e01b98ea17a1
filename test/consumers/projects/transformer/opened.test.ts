import os from 'node:os';
import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { fakeAll, fakeProps, faker, PASS, restoreAll } from 'fakethrough';
import * as shop from './lib/shop';

afterEach(restoreAll);

test('a default export, a value and a copy are faked inside their file', () => {
  faker(shop, 'default', 100);
  faker(shop, 'limit', 50);
  faker(os, 'hostname', 'fake', { copies: true });
  expect([shop.default(), shop.price(10), shop.host()]).toEqual([100, 200, 'fake']);
  restoreAll();
  expect([shop.price(10), shop.price(1), shop.host()]).toEqual([0, 12, os.hostname()]);
});

test('an export is faked after the modules were reset', () => {
  jest.resetModules();
  const fresh = require('./lib/shop');
  faker(require('./lib/rates').rate, 1);
  expect([fresh.price(1), shop.price(1)]).toEqual([3, 12]);
});

test("Node's own modules see a fake of cwd and of argv", () => {
  const look = () => [resolve('a'), process.cwd(), parseArgs({ strict: false }).positionals.join()];
  const before = look();
  faker(process, 'cwd', '/fake');
  fakeProps(process, { argv: ['node', 'tool', 'build'] });
  expect(look()).toEqual(['/fake/a', '/fake', 'build']);
  restoreAll();
  expect(look()).toEqual(before);
});

test('fakeAll covers a module, also for calls inside it', () => {
  const { fakes } = fakeAll(shop, { price: PASS, default: 100 });
  expect([shop.price(1), shop.limit]).toEqual([110, 5]);
  expect(fakes.default.spy).toHaveBeenCalledTimes(1);
  expect(shop.host).toThrow(/no fake for the call host/);
  restoreAll();
  expect(shop.price(1)).toBe(12);
});
