import 'reflect-metadata';
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Controller, Get, Inject, Injectable, UseGuards } from '@nestjs/common';
import { Test } from '@nestjs/testing';
import { faker, PASS, scope } from 'fakethrough';

class Guard {
  canActivate(context) {
    return context.switchToHttp().getRequest().query.key === 'right';
  }
}
class Vault {
  open() {
    return 'contents';
  }
}
Reflect.decorate(
  [Get(), UseGuards(Guard)],
  Vault.prototype,
  'open',
  Object.getOwnPropertyDescriptor(Vault.prototype, 'open'),
);
Reflect.decorate([Controller()], Vault);

for (const [where, targetIn] of Object.entries({
  instance: (module) => module.get(Vault),
  prototype: () => Vault.prototype,
})) {
  test(`a route that is faked on its ${where} keeps its path and its guard`, (t) =>
    scope(async () => {
      const module = await Test.createTestingModule({ controllers: [Vault] }).compile();
      const { calls } = faker(targetIn(module), 'open', PASS);
      const app = module.createNestApplication({ logger: false });
      t.after(() => app.close());
      await app.listen(0, '127.0.0.1');
      const status = async (key) => (await fetch(`${await app.getUrl()}?key=${key}`)).status;
      assert.deepEqual([await status('wrong'), await status('right'), calls.length], [403, 200, 1]);
    }));
}

test('a faked class is built by its container with what it depends on', () =>
  scope(async () => {
    class Teller {
      constructor(vault, name) {
        Object.assign(this, { vault, name });
      }
    }
    Reflect.defineMetadata('design:paramtypes', [Vault, String], Teller);
    Inject('name')(Teller, undefined, 1);
    Reflect.decorate([Injectable()], Teller);
    const bank = { Teller };
    const { calls } = faker(bank, 'Teller', PASS);
    const providers = [Vault, bank.Teller, { provide: 'name', useValue: 'Ada' }];
    const teller = (await Test.createTestingModule({ providers }).compile()).get(bank.Teller);
    assert.deepEqual([teller.vault.open(), teller.name, calls.length], ['contents', 'Ada', 1]);
  }));
