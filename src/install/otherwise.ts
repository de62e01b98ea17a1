// Implements the option `otherwise`, for the functions that `fakeAll` or a double has no named fake for.

import { REMOVE, REST } from '../answers/signals.js';
import { withFakesBypassed } from '../base/bypass.js';
import { FakerError } from '../base/errors.js';
import { type AnyFunction, hasOwn } from '../base/primordials.js';
import { describeAccess } from '../core/calls/fall-through.js';
import { isLifecycleHook } from '../hosts/frameworks/introspection.js';
import type { OptionRule } from './options.js';

export const OTHERWISE_OPTION: OptionRule = {
  expected: 'a fake or a return value',
  accepts: (value) => value !== REMOVE && value !== REST,
};

export function createDecliningFake(label: () => string, path: string, hint: string): AnyFunction {
  return (...args) => {
    const call = withFakesBypassed(() => `${label()} has no fake for ${describeAccess(path, { kind: 'call', args })}`);
    throw new FakerError('DECLINED', `${call}. Add it to the fakes${hint}, or set the option otherwise.`);
  };
}

/** Returns the fake for an unnamed method of a double. Lifecycle hooks of NestJS and Angular do nothing. */
export function getUnnamedAnswer(
  options: { otherwise?: unknown },
  label: string,
  path: string,
  key: PropertyKey,
): unknown {
  if (isLifecycleHook(key)) return undefined;
  return hasOwn(options, 'otherwise') ? options.otherwise : createDecliningFake(() => label, path, '');
}
