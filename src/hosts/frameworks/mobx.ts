import { some } from '../../base/collections.js';
import { getDescriptor } from '../../base/descriptor.js';
import { ownKeys, SafeString } from '../../base/primordials.js';

/**
 * MobX keeps the value of such a property elsewhere. On its Proxy, to define the property anew drops that value for
 * good, so this cannot be found out by trying.
 */
export function isObservableProperty(owner: object, key: PropertyKey): boolean {
  const isAdministration = (name: PropertyKey): boolean => SafeString(name) === 'Symbol(mobx administration)';
  return !!getDescriptor(owner, key)?.set && some(ownKeys(owner), isAdministration);
}
