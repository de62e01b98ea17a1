import { badArgumentError } from '../base/errors.js';
import { changeDefaults, SHARED_OPTIONS } from '../install/defaults.js';
import { readOptions } from '../install/options.js';
import type { Defaults } from '../types.js';

/**
 * Sets the default options for fakes that are created from now on, and returns the previous defaults. An omitted option
 * keeps its value. An option set to `undefined` goes back to its initial value.
 *
 * @example
 * const earlier = configure({ propagate: true });
 * configure(earlier);
 */
export function configure(options: Defaults): Defaults {
  if (options === undefined) throw badArgumentError('configure()', 'an object as its options', options);
  const earlier = changeDefaults(readOptions<Defaults>('configure()', options, SHARED_OPTIONS));
  const { propagate, strict, record, verify, copies } = earlier;
  return { propagate, strict, record, verify, copies };
}
