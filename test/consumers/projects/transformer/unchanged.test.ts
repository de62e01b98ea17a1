// This passes with the transformer and without.

import { price, where } from './lib/shop';

jest.mock('./lib/rates', () => ({ rate: () => 1 }));

test('jest.mock is hoisted', () => expect(price(3)).toBe(5));
test('a stack has its positions', () => expect(where()).toMatch(/shop\.ts:16:48/));
