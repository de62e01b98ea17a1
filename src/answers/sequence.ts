import { some } from '../base/collections.js';
import { createBuilderFake, MISS } from './builder.js';
import type { AnyValue, BuilderFake, EntryHint, FakeOrAnswer } from './inference.js';
import { misplacedRestError, REST } from './signals.js';

let isPeeking = false;

/** Runs `work` while every sequence returns its next entry without using it up. */
export function withoutAdvancingSequences<Result>(work: () => Result): Result {
  const before = isPeeking;
  isPeeking = true;
  try {
    return work();
  } finally {
    isPeeking = before;
  }
}

/**
 * Creates a fake that uses one entry for each call, and falls through when none is left.
 *
 * @example
 * using random = faker(Math, 'random', sequence(0.1, 0.9));
 */
export function sequence<
  This = unknown,
  Args extends unknown[] = AnyValue[],
  Result = unknown,
  Given extends FakeOrAnswer<Result, Args, This>[] = FakeOrAnswer<Result, Args, This>[],
>(...answers: Given | EntryHint<Result, Args, This>[]): BuilderFake<This, Args, Result, Given[number]>;
export function sequence(...answers: unknown[]): unknown {
  if (some(answers, (answer) => answer === REST)) throw misplacedRestError();
  let next = 0;
  return createBuilderFake({
    pick: () => (next < answers.length ? answers[isPeeking ? next : next++] : MISS),
    otherwise: MISS,
    keys: undefined,
  });
}
