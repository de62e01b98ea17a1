import { faker, restoreAll } from 'fakethrough';
import * as React from 'react';
import { useId } from 'react';
import { afterEach, expect, test } from 'vitest';
import * as clock from './lib/clock.js';
import { byDefault, field, keptTime } from './lib/user.js';

const real = clock.now;
afterEach(restoreAll);

test('a default export without a name', () => {
  const { label } = faker(clock, 'default', 'fake');
  expect([byDefault(), clock.default.name, label]).toEqual(['fake', 'default', "faker(clock, 'default')"]);
});

test("a copy, though not the test's own", () => {
  faker(clock, 'now', 'fake', { copies: true });
  expect([keptTime(), real()]).toEqual(['fake', 'real']);
});

test('a hook of a pre-bundled package, however it is imported', () => {
  for (const install of [() => faker(React, 'useId', 'fake'), () => faker(useId, 'fake')]) {
    const handle = install();
    expect([field(), useId()]).toEqual(['fake fake', 'fake']);
    handle.restore();
    expect(field()).not.toContain('fake');
  }
});
