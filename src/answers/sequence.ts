import { some } from '../base/collections.js';
import { build, MISS } from './builder.js';
import type { Built, FakeOrAnswer, Hint, Loose } from './inference.js';
import { misplacedRest, REST } from './signals.js';

let previewing = false;

/** Runs `work`, in which every sequence shows its next answer without spending it. */
export function preview<Result>(work: () => Result): Result {
  const before = previewing;
  previewing = true;
  try {
    return work();
  } finally {
    previewing = before;
  }
}

/**
 * A fake that gives one answer a call, and declines once they are spent.
 *
 * @example
 * using random = faker(Math, 'random', sequence(0.1, 0.9));
 */
export function sequence<
  This = unknown,
  Args extends unknown[] = Loose[],
  Result = unknown,
  Given extends FakeOrAnswer<Result, Args, This>[] = FakeOrAnswer<Result, Args, This>[],
>(...answers: Given | Hint<Result, Args, This>[]): Built<This, Args, Result, Given[number]>;
export function sequence(...answers: unknown[]): unknown {
  if (some(answers, (answer) => answer === REST)) throw misplacedRest();
  let next = 0;
  return build({
    pick: () => (next < answers.length ? answers[previewing ? next : next++] : MISS),
    otherwise: MISS,
    keys: undefined,
  });
}
