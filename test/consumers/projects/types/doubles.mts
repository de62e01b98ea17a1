// Compiled, never run: the doubles that a test hands in, thenables and constants.

import fs from 'node:fs';
import os from 'node:os';
import {
  type FakeFn,
  type FakeHandle,
  type FakeInstance,
  fakeFn,
  fakeInstance,
  fakeProps,
  faker,
  mapping,
  partial,
  REST,
  rejects,
  resolves,
  sequence,
} from 'fakethrough';
import * as self from './doubles.mjs';

interface Response {
  status(code: number): this;
  json(body: unknown): this;
  header(name: string): string;
  sent: boolean;
}
declare abstract class Users {
  private constructor();
  private secret;
  readonly table: string;
  get size(): number;
  find(name: string): Promise<string[]>;
  onSave: (name: string) => boolean;
}
declare function handle(res: Response, next: (error?: unknown) => void, users: Users): void;
declare function mount(props: { format(price: number): string; onClose?: (code: number) => boolean }): void;

const next = fakeFn();
const users = fakeInstance(Users, { find: resolves(['ada']), table: 'users', size: 1, onSave: (name) => name > 'a' });
const res: Response = partial<Response>({ status: fakeFn(() => res), json: fakeFn() });
handle(res, next, users);
users.find.answer(sequence(rejects(new Error())));
export const names: [name: string][] = users.find.args;
export const kept: FakeInstance<Users> = users;
mount({ format: fakeFn((price) => price.toFixed()), onClose: fakeFn(mapping({ 1: true })) });
export const typed: FakeFn<(id: number) => string> = fakeFn((id) => id.toFixed());
export const ids: [id: number][] = fakeFn<(id: number) => string>('text').args;
export const held: FakeHandle = typed.answer('other');
faker(os, 'hostname', 'box')
  .answer(() => 'other')
  .restore();
held.answer(1);
fakeFn(5);
fakeFn(resolves(5)).answer((a, b) => a + b);
// @ts-expect-error: a wrong answer
mount({ format: fakeFn(5) });
// @ts-expect-error: a wrong answer
partial<Response>({ header: fakeFn(() => 5) });
// @ts-expect-error: a wrong answer
users.find.answer('ada');
// @ts-expect-error: a wrong argument
typed('one');
// @ts-expect-error: a wrong value
fakeInstance(Users, { table: 1 });
// @ts-expect-error: no class
fakeInstance({});

faker(
  fs,
  'readFileSync',
  mapping([
    [['a', REST], 'text'],
    [[REST], 'any'],
  ]),
);
typed.answer(mapping([[[1, REST], 'text']]));
// @ts-expect-error: a wrong argument
typed.answer(mapping([[['one', REST], 'text']]));

interface Query extends Promise<string[]> {
  exec(): Promise<string[]>;
  lean(): this;
}
declare const model: { find(): Query };
faker(model, 'find', partial({ exec: async () => ['cat'] }));
faker(model, 'find', partial<Query>({ exec: fakeFn(resolves(['cat'])) }));

export const IS_LIVE = false;
export const LIMIT = 10;
fakeProps(self, { IS_LIVE: true, LIMIT: 1 });
faker(self, 'LIMIT', 1).answer(2);
// @ts-expect-error: no number
faker(self, 'LIMIT', 'ten');
