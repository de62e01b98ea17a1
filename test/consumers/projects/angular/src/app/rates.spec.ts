// With a second test file, the builder moves the shared modules into a chunk of their own.

import { faker, scope } from 'fakethrough';
import { expect, test } from 'vitest';
import * as rates from './rates';

test('an export', () => scope(() => expect(faker(rates, 'vat', 1) && rates.gross(1)).toBe(2)));
