import { mode } from '../intrinsics.js';
import type { Choice } from '../types.js';
import { build } from './builder.js';
import { PASS } from './signals.js';

/**
 * A fake that gives one answer a call, and declines once they are spent.
 *
 * @example
 * using random = faker(Math, 'random', sequence(0.1, 0.9));
 */
export function sequence<This = unknown, Args extends unknown[] = unknown[], Result = unknown>(
  ...answers: Choice<This, Args, Result>[]
): (this: This, ...args: Args) => Result;
export function sequence(...answers: unknown[]): unknown {
  let next = 0;
  return build({
    choose: () => (next < answers.length ? answers[mode.copying ? next : next++] : PASS),
    keys: () => undefined,
  });
}
