// This passes with the plugin and without.

import { existsSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import double from './lib/plain.js';
import { price, where } from './lib/shop';

vi.mock('./lib/rates', () => ({ rate: () => 1 }));
vi.mock('node:fs', () => {
  const fs = { existsSync: () => 'mocked' };
  return { ...fs, default: fs };
});

test('vi.mock is hoisted', () => expect([price(3), double(2), existsSync('')]).toEqual([5, 4, 'mocked']));
test('a stack has its positions', () => expect(where()).toMatch(/shop\.ts:16:48/));
