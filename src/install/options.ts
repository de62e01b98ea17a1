import { forEach } from '../base/collections.js';
import { badArgumentError, FakerError } from '../base/errors.js';
import { hasOwn, ownKeys, withNullPrototype } from '../base/primordials.js';
import { enumerableKeys, isRecord } from '../base/values.js';
import { formatValue } from '../hosts/runtime/current-host.js';
import { suggest } from './suggest.js';

export interface OptionRule {
  readonly expected: string;
  accepts(value: unknown): boolean;
}

export const BOOLEAN_OPTION: OptionRule = { expected: 'true or false', accepts: (value) => typeof value === 'boolean' };

const NONE = withNullPrototype({});

/** Validates the options of `caller`, and returns a copy with a null prototype. */
export function readOptions<Options extends object>(
  caller: string,
  given: unknown,
  rules: Record<keyof Options, OptionRule>,
): Options {
  if (given === undefined) return NONE as Options;
  if (!isRecord(given)) throw badArgumentError(caller, 'an object as its options', given);
  const options = withNullPrototype({ ...given });
  forEach(enumerableKeys(options), (name) => {
    if (!hasOwn(rules, name)) {
      const known = ownKeys(rules);
      throw new FakerError(
        'INVALID_ARGUMENT',
        `${caller} has no option ${formatValue(name)}.${suggest(name, known)} Its options are ${known.join(', ')}.`,
      );
    }
    const rule = rules[name as keyof Options];
    if (options[name] !== undefined && !rule.accepts(options[name])) {
      throw badArgumentError(caller, `${rule.expected} as the option ${formatValue(name)}`, options[name]);
    }
  });
  return options as Options;
}
