import { importAnew } from 'fakethrough';
import { expect, test, vi } from 'vitest';
import { names } from './lib/names.js';

vi.mock('./lib/db.js', () => ({ query: () => 'fake' }));

test('importAnew is refused, and its advice works', () => {
  expect(() => importAnew(() => import('./lib/names.js'))).toThrow(/vi\.mock\(.*at the top/);
  expect(names()).toBe('fake');
});
