// A container calls its lifecycle hooks on whatever has them, and awaits what a factory gives.

import 'reflect-metadata';
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Test } from '@nestjs/testing';
import { fakeInstance, fakeObject, resolves } from 'fakethrough';

class Store {
  onModuleInit() {}
  onApplicationShutdown() {}
  find() {}
}

for (const [name, make] of Object.entries({ fakeObject, fakeInstance: (fakes) => fakeInstance(Store, fakes) })) {
  test(`NestJS starts and closes with a ${name}`, async () => {
    const [value, made] = [make({ find: resolves('Ada') }), make({ onModuleDestroy() {} })];
    const providers = [
      { provide: Store, useValue: value },
      { provide: 'made', useFactory: async () => made },
    ];
    const module = await (await Test.createTestingModule({ providers }).compile()).init();
    assert.deepEqual([await module.get(Store).find(), module.get('made') === made], ['Ada', true]);
    await module.close();
    assert.equal(made.onModuleDestroy.calls.length, 1);
  });
}
