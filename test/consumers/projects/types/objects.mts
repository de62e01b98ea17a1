// Compiled, never run: fakeObject, once, the mock methods, and what is inferred from an implementation.

import {
  clearAll,
  type FakeObject,
  fakeFn,
  fakeInstance,
  fakeObject,
  fakeProps,
  faker,
  importAnew,
  mapping,
  match,
  PASS,
  partial,
  REMOVE,
  rejects,
  resolves,
  restoreEach,
  sequence,
  throws,
  withOriginal,
} from 'fakethrough';

interface Shop {
  readonly name: string;
  ready: Promise<boolean>;
  options: { retries: number };
  users: { find(id: number): Promise<string>; count(): number };
  onClose?: (code: number) => void;
  http: { (url: string): Promise<string>; get(url: string): Promise<string> };
}
declare function open(shop: Shop): void;

const shop = fakeObject<Shop>({
  name: 'tea',
  ready: Promise.resolve(true),
  options: { retries: 1 },
  users: { find: resolves('Ada'), count: () => 1 },
});
open(shop);
open(fakeObject({ users: { find: async (id) => id.toFixed() }, http: { get: rejects(1) } }));
export const kept: FakeObject<Shop> = fakeObject<Shop>(
  { users: { count: sequence(1, throws(2)) } },
  { record: 'copy' },
);
shop.users.find
  .once(rejects(new Error()))
  .once(resolves('Bob'))
  .mockResolvedValueOnce('Cy')
  .mockReturnValue(Promise.resolve('Di'));
shop.users.count.mockImplementation(() => 2).mockClear();
shop.http.get.mockRejectedValue(new Error());
export const codes: [code: number][] = shop.onClose.args;
export const title: string = shop.name;
fakeObject().anything.goes.here();
// @ts-expect-error: a bare constant for a method
fakeObject<Shop>({ users: { count: 1 } });
// @ts-expect-error: this promise would be a value
fakeObject<Shop>({ users: { find: Promise.resolve('Ada') } });
// @ts-expect-error: and this one a method
fakeObject<Shop>({ ready: resolves(true) });
// @ts-expect-error: no such property
fakeObject<Shop>({ user: {} });
// @ts-expect-error: a wrong answer
shop.users.find.mockResolvedValue(1);
// @ts-expect-error: a wrong answer
shop.users.count.once('one');

const double = fakeFn((count: number) => count * 2);
export const four: number = double.once(1)(2);
// @ts-expect-error: a wrong argument
double('two');
// @ts-expect-error: a wrong answer
double.mockReturnValue('one');
fakeFn(() => 1)('any', 'arguments');
export const loose: string = fakeFn((count: number) => (count ? 'some' : PASS))(1);
fakeFn((a, b) => a + b).mockResolvedValue(1);
fakeFn()
  .mockResolvedValue(1)
  .mockImplementation((a) => a);
export const day: Date = new (fakeFn<new () => Date>())();
export const one: number = new (fakeFn(
  class {
    x = 1;
  },
))().x;
fakeFn<(a: string, b: number) => number>(mapping([[[match((a) => a.length > 1), 2], 2]]));

declare class Box<Item> {
  get(): Item;
}
export const boxed: Box<number> = fakeInstance(Box, { get: 5 });
// @ts-expect-error: a wrong answer
fakeInstance(Box<string>, { get: 5 });

declare const model: {
  find<Query extends { where?: object }>(
    query?: Query,
  ): Promise<Query extends { select: unknown } ? object[] : string[]>;
};
faker(model, 'find', resolves(['x']))
  .once(resolves([]))
  .restore();
// @ts-expect-error: a wrong answer
faker(model, 'find', resolves(5));
restoreEach({ beforeEach: clearAll, afterEach: clearAll }, { clear: true });

export const copied: string = (
  await importAnew(() => import('node:os'), { './db.js': { query: fakeFn() } })
).hostname();
export const required: number = importAnew(() => 5);
// @ts-expect-error: null is not a stand-in
importAnew(() => 5, { './db.js': null });
importAnew(() => 5, { a: 5, b: REMOVE, c: withOriginal({ query() {} }) }, { shallow: true, packages: ['env-paths'] });
// @ts-expect-error: packages is an array
importAnew(() => 5, {}, { packages: 'env-paths' });

declare const host: { app: { packaged: boolean; quit(): void } };
fakeProps(host, { app: partial({ packaged: true }) });
fakeProps(host, { app: fakeObject({ packaged: true }) });
// @ts-expect-error: the entries of a Map keep their type
fakeProps(new Map([['size', 'large']]), { size: 1 });
fakeProps(new Map([['size', 'large']]), { size: 'small' });
