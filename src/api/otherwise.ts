// What `fakeAll` and `fakeInstance` give the functions that the test has not named.

import { REMOVE, REST } from '../answers/signals.js';
import { FakerError } from '../base/errors.js';
import type { AnyFunction } from '../base/intrinsics.js';
import { quietly } from '../base/quiet.js';
import { describeUse } from '../core/calls/decline.js';
import type { Rule } from './options.js';

export const OTHERWISE: Rule = {
  wanted: 'a fake or an answer',
  accepts: (value) => value !== REMOVE && value !== REST,
};

export function refusal(label: () => string, path: string, hint: string): AnyFunction {
  return (...args) => {
    const call = quietly(() => `${label()} has no fake for ${describeUse(path, { kind: 'call', args })}`);
    throw new FakerError('DECLINED', `${call}. Name it among the fakes,${hint} or give the option otherwise.`);
  };
}
