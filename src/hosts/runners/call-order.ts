// A runner numbers the calls of its mocks, and its matchers compare those numbers. Ours must come from the same
// counter, and the only way to read that is to call a mock.

import { withFakesBypassed } from '../../base/bypass.js';
import { mockerOfJest } from './jest.js';
import type { Mocker } from './runner.js';
import { mockerOfVitest } from './vitest.js';

/** `null` if the runner has no mocks of this kind. */
let ticket: ReturnType<Mocker['fn']> | null | undefined;
let last = 0;

/** The number of the call that is being made. */
export function nextCallOrder(): number {
  if (ticket !== null) withFakesBypassed(drawTicket);
  return ++last;
}

function drawTicket(): void {
  ticket ??= (mockerOfVitest() ?? mockerOfJest())?.fn() ?? null;
  if (!ticket) return;
  ticket();
  const numbers = ticket.mock.invocationCallOrder;
  last = (numbers[numbers.length - 1] as number) - 1;
  // To clear it costs more than the call.
  if (numbers.length >= 256) ticket.mockClear();
}
