import type { PartialAnswer } from './inference.js';

/**
 * Returns `value`, typed as the whole answer. The keys that it has are still checked.
 *
 * @example
 * using user = faker(os, 'userInfo', () => partial({ username: 'ada' }));
 */
export function partial<Whole>(value: PartialAnswer<Whole>): Whole;
export function partial(value: unknown): unknown {
  return value;
}
