// The option `verify`: a fake that did not do its work fails the test when it ends.

import { type CallSite, callerFrames, startAt } from '../base/call-site.js';
import { FakerError } from '../base/errors.js';
import type { Fake } from '../calls/fake.js';
import { describeError } from '../calls/warning.js';

const CAUSES = [
  'The code holds a copy of the function that it took earlier. See the option copies.',
  'The call comes from inside the file that exports the function, which needs the flag or a plugin.',
  'The code uses another copy of the module, or another object.',
  'The call came after the fake had ended (is an await missing?), or from outside its isolate.',
];

/** `site` is where the fake was made. */
export function verify(fake: Fake, site: CallSite): void {
  if (fake.reached && !fake.complaint) return;
  const made = `${fake.label()}, made ${callerFrames(site)[0]?.trim() ?? 'at an unknown line'},`;
  const cause = fake.complaint;
  const message = cause
    ? `${made} raised an error that the code under test may have caught:\n${describeError(cause)}`
    : `${made} was never reached. If it need not be, set verify: false. The usual causes:\n- ${CAUSES.join('\n- ')}`;
  // A hook or a scope ends most fakes, and its line would say nothing.
  throw startAt(new FakerError('UNVERIFIED', message, cause && { cause }), site);
}
