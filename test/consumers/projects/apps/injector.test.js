import '@angular/compiler';
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Injector } from '@angular/core';
import { fakeInstance, fakeObject } from 'fakethrough';

class Store {
  ngOnDestroy() {}
  find() {}
}

for (const [name, make] of Object.entries({ fakeObject, fakeInstance: (fakes) => fakeInstance(Store, fakes) })) {
  test(`Angular's injector serves and destroys a ${name}`, () => {
    const [value, made] = [make({ find: () => 'Ada' }), make({})];
    const injector = Injector.create({
      providers: [
        { provide: Store, useValue: value },
        { provide: 'made', useFactory: () => made },
      ],
    });
    assert.deepEqual([injector.get(Store).find(), injector.get('made') === made], ['Ada', true]);
    injector.destroy();
    assert.equal(made.ngOnDestroy.calls.length, 1);
  });
}
