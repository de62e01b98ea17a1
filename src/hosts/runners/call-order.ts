// Jest and Vitest number the calls of their mocks, and matchers such as `toHaveBeenCalledBefore` compare the numbers.
// Our numbers must come from the same counter, and the only way to read it is to call a mock.

import { withFakesBypassed } from '../../base/bypass.js';
import { getJestObject } from './jest.js';
import type { Mocker } from './runner.js';
import { getViObject } from './vitest.js';

/** `null` if the runner is neither Jest nor Vitest. */
let counterMock: ReturnType<Mocker['fn']> | null | undefined;
let lastNumber = 0;

/** Returns the number for the call that is being made. */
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
  // Clearing the mock costs more than calling it, so do that rarely.
  if (numbers.length >= 256) counterMock.mockClear();
}
