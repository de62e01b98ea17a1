// Tries each column of the table in docs/modules.md that a browser has, and prints the row.

import { activeFakes, FakerError, faker, scope } from 'fakethrough';
import React from 'react';
import { expect, test } from 'vitest';
import * as barrel from './lib/barrel.js';
import * as clock from './lib/clock.js';
import { field, keptTime, time } from './lib/user.js';

function attempt(install, look) {
  try {
    return scope(() => (install() && look().includes('fake') ? 'yes' : 'no'));
  } catch (error) {
    if (error instanceof FakerError) return 'error';
    throw error;
  }
}

test('the row', () => {
  const row = [
    attempt(() => faker(clock, 'now', 'fake'), time),
    attempt(() => faker(clock, 'now', 'fake'), clock.stamp),
    attempt(() => faker(barrel, 'now', 'fake'), time),
    attempt(() => faker(clock.now, 'fake'), time),
    attempt(() => faker(clock, 'now', 'fake', { copies: true }), keptTime),
    attempt(
      () => faker(React, 'useId', 'fake'),
      () => field().split(' ')[0],
    ),
  ];
  console.log(`ROW ${row.join(' ')}`);
  expect([activeFakes(), time()]).toEqual([[], 'real']);
});
