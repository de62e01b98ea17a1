// Implements the option `verify`, which throws at the restore if the fake was not used as intended.

import { type CallSite, getCallerFrames, setStackToCallSite } from '../../base/call-site.js';
import { FakerError } from '../../base/errors.js';
import { NEVER_CALLED_HINT } from '../../base/undo.js';
import type { Fake } from '../calls/fake.js';
import { describeAccess, describeKeys } from '../calls/fall-through.js';
import { describeError } from '../calls/warning.js';

/** `site` is where the fake was created. `method` is `'answer'` or `'once'` if that handle method created it. */
export function verify(fake: Fake, site: CallSite, method: string | undefined): void {
  const problem = describeProblem(fake, method);
  if (!problem) return;
  const cause = fake.usage.assertionError;
  const message = `${fake.label()}${method ? `.${method}()` : ''}, created ${getCallerFrames(site)[0]?.trim() ?? 'at an unknown line'}, ${problem}`;
  // Most fakes are restored by a hook or a scope, whose line would not help the user.
  throw setStackToCallSite(new FakerError('UNVERIFIED', message, cause && { cause }), site);
}

function describeProblem(fake: Fake, method: string | undefined): string | undefined {
  const { assertionError, misses } = fake.usage;
  if (assertionError)
    return `threw an error that the code under test may have caught:\n${describeError(assertionError)}`;
  if (misses && !fake.usage.matched) {
    const calls = misses.map((args) => describeAccess(String(fake.key), { kind: 'call', args }));
    return `never matched a call.${describeKeys(fake)} It got:\n- ${calls.join('\n- ')}`;
  }
  if (fake.usage.wasCalled || fake.usage.exemptFromVerify) return undefined;
  return method ? 'was never used, because no call came after it.' : `was never called.${NEVER_CALLED_HINT}`;
}
