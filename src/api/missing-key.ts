import { FakerError } from '../base/errors.js';
import { getPrototypeOf, ownKeys } from '../base/intrinsics.js';
import { isFunction, isObject } from '../base/values.js';
import { show } from '../hosts/index.js';
import { nameOf } from './label.js';
import { suggest } from './suggest.js';

export function missingKey(target: object, key: PropertyKey): FakerError {
  const names: PropertyKey[] = [];
  for (let holder: object | null = target; holder; holder = getPrototypeOf(holder)) names.push(...ownKeys(holder));
  const onPrototype = isFunction(target) && isObject(target.prototype) && key in target.prototype;
  const hint = onPrototype ? ` Its instances do: use ${nameOf(target)}.prototype as the target.` : suggest(key, names);
  return new FakerError(
    'MISSING_KEY',
    `Cannot fake ${show(key)}: ${nameOf(target)} has no such member.${hint} To add one, use fakeProps().`,
  );
}
