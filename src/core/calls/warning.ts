// A fake that throws falls through, but some errors were probably meant for the caller. This file warns about those,
// once for each fake.

import { withFakesBypassed } from '../../base/bypass.js';
import { getStackFrames, hasFile } from '../../base/call-site.js';
import { forEach, keysOfMap, SafeMap, SafeWeakMap } from '../../base/collections.js';
import { regexpExec } from '../../base/primordials.js';
import { isObject, tryGet } from '../../base/values.js';
import { isMockFunction } from '../../hosts/frameworks/mocks.js';
import { getPackageName } from '../../hosts/runners/packages.js';
import { formatValue } from '../../hosts/runtime/current-host.js';
import { cancelAtExit, emitWarning, runAtExit } from '../../hosts/warnings.js';
import type { DummyCall } from './call.js';
import type { Fake } from './fake.js';
import { hasCallback } from './self-calls.js';

/**
 * The fakes that have only thrown so far, each with its first error. There is no warning if one later handles a call.
 */
const swallowedErrors = new SafeMap<Fake, unknown>();

const warned = new SafeWeakMap<Fake, true>();

/** Called when a fake has thrown `error` and the call falls through. `chosen` is the fake, or its builder's entry. */
export function recordSwallowedError(fake: Fake, chosen: unknown, call: DummyCall, error: unknown): void {
  if (warned.has(fake) || fake.settings.propagate !== undefined) return;
  if (isMockFunction(chosen))
    warn(fake, error, 'That also happens when the fake is a mock function that throws or rejects.');
  else if (isSystemError(error)) warn(fake, error, 'An error with a system code is usually meant for the caller.');
  else if (hasCallback(call)) {
    warn(
      fake,
      error,
      'The call had a callback argument. The error may have come from that callback, and the callback may have run twice.',
    );
  } else if (!fake.hasHandledCall && !swallowedErrors.has(fake)) {
    swallowedErrors.set(fake, error);
    if (fake.isRestored) warnIfOnlyThrew(fake);
    else updateExitListener();
  }
}

/** Matches codes such as `ENOENT` and `EAI_AGAIN`, but not Node's `ERR_…` codes for bad arguments. */
function isSystemError(error: unknown): boolean {
  const code = isObject(error) && tryGet(error, 'code');
  return typeof code === 'string' && !!regexpExec(/^E(?!RR_)[A-Z0-9_]{2,}$/, code);
}

/** Warns if `fake` has thrown and has never handled a call. */
export function warnIfOnlyThrew(fake: Fake): void {
  if (swallowedErrors.size === 0 || !swallowedErrors.has(fake)) return;
  if (!fake.hasHandledCall && !warned.has(fake))
    warn(fake, swallowedErrors.get(fake), 'The fake never handled a call.');
  swallowedErrors.delete(fake);
  updateExitListener();
}

/** A fake that is never restored gets its warning when the process exits. */
async function updateExitListener(): Promise<void> {
  // Most fakes are restored in the same tick, and then need no listener.
  await undefined;
  if (swallowedErrors.size > 0) runAtExit(warnForAllFakes);
  else cancelAtExit(warnForAllFakes);
}

function warnForAllFakes(): void {
  forEach(keysOfMap(swallowedErrors), (fake) => warnIfOnlyThrew(fake));
}

function warn(fake: Fake, error: unknown, why: string): void {
  warned.set(fake, true);
  withFakesBypassed(() => {
    const message = `${fake.label()} threw, so the call fell through to the original. ${why}
  ${describeError(error)}
  If the caller should get the error, return throws(error) or rejects(error), or set the option propagate: true.
  If the call should fall through, return PASS, or set propagate: false.`;
    emitWarning(message, 'FakerWarning', 'FAKE_THREW');
  });
}

/** Formats an error with the line that threw it, preferring a line of the user's code. */
export function describeError(error: unknown): string {
  if (!isObject(error) || !('message' in error)) return formatValue(error);
  const frames = getStackFrames(error).filter(hasFile);
  const frame = frames.find((line) => getPackageName(line) === undefined) ?? frames[0];
  return `${(error as Error).name ?? 'Error'}: ${error.message}${frame ? `\n${frame}` : ''}`;
}
