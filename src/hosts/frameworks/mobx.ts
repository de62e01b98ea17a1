import { some } from '../../base/collections.js';
import { getDescriptor } from '../../base/descriptor.js';
import { ownKeys, SafeString } from '../../base/primordials.js';

/**
 * True for a MobX observable, which stores its value outside the object. Redefining such a property loses the value
 * permanently, so we cannot detect it with a probe.
 */
export function isObservableProperty(owner: object, key: PropertyKey): boolean {
  const isAdministration = (name: PropertyKey): boolean => SafeString(name) === 'Symbol(mobx administration)';
  return !!getDescriptor(owner, key)?.set && some(ownKeys(owner), isAdministration);
}
