// A runner numbers the calls of its mocks, and its matchers compare those numbers. Ours must come from the same
// counter, and the only way to read that is to call a mock.

import { withFakesBypassed } from '../../base/bypass.js';
import { getJestObject } from './jest.js';
import type { Mocker } from './runner.js';
import { getViObject } from './vitest.js';

/** `null` if the runner has no mocks of this kind. */
let counterMock: ReturnType<Mocker['fn']> | null | undefined;
let lastNumber = 0;

/** The number of the call that is being made. */
export function nextCallOrder(): number {
  if (counterMock !== null) withFakesBypassed(readRunnerCounter);
  return ++lastNumber;
}

function readRunnerCounter(): void {
  counterMock ??= (getViObject() ?? getJestObject())?.fn() ?? null;
  if (!counterMock) return;
  counterMock();
  const numbers = counterMock.mock.invocationCallOrder;
  lastNumber = (numbers[numbers.length - 1] as number) - 1;
  // To clear it costs more than the call.
  if (numbers.length >= 256) counterMock.mockClear();
}
