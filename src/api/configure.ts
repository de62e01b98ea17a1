import { badArgumentError } from '../base/errors.js';
import { changeDefaults, SHARED_OPTIONS } from '../install/defaults.js';
import { readOptions } from '../install/options.js';
import type { Defaults } from '../types.js';

/**
 * Sets the default options of the fakes made from now on, and returns the earlier ones. An option
 * that is left out stays, and one that is `undefined` goes back to what it was at the start.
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
