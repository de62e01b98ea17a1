// A Proxy may hide a property that we define, refuse to delete it, or never return it. So we check such a property by
// reading it, and restore it by defining its old value again.

import { SafeMap, SafeWeakMap } from '../base/collections.js';
import {
  accessorDescriptor,
  type Descriptor,
  dataDescriptor,
  define,
  getDescriptor,
  hasSameContent,
} from '../base/descriptor.js';
import { defineProperty, deleteProperty, get, is, withNullPrototype } from '../base/primordials.js';
import { isFunction } from '../base/values.js';
import { type ImportSync, PropertyPlace } from '../core/places/property.js';
import { PROBE, withProbe } from './probe.js';

/** A descriptor that we added for a key that the Proxy had no descriptor for. */
interface AddedDescriptor {
  /** The value that the Proxy returned before. */
  readonly previous: Descriptor | undefined;
  descriptor: Descriptor;
  /** True if the Proxy still returns no descriptor for the key. */
  hidden: boolean;
}

/** Stored by owner, since each fake creates a new place for the same property. */
const addedDescriptors = new SafeWeakMap<object, Map<PropertyKey, AddedDescriptor>>();

export class ProxiedProperty extends PropertyPlace {
  /** The value that the Proxy's `get` trap makes up for this key, if that differs from the inherited value. */
  private readonly virtualDescriptor: Descriptor | undefined = undefined;

  constructor(owner: object, key: PropertyKey, importSync?: ImportSync) {
    super(owner, key, importSync);
    const inherited = super.inherited();
    if (this.read() || (inherited && inherited.writable === undefined)) return;
    const value = get(owner, key);
    if (value === undefined || is(value, inherited?.value)) return;
    this.virtualDescriptor = dataDescriptor(value, inherited?.writable, false);
  }

  private get added(): AddedDescriptor | undefined {
    return addedDescriptors.get(this.owner)?.get(this.key);
  }

  override read(): Descriptor | undefined {
    const { added } = this;
    if (!added?.hidden) return getRealDescriptor(this.owner, this.key);
    // Read a value again, since it may have been assigned. A function may come back bound, so it cannot be compared.
    const { descriptor } = added;
    if (!descriptor.writable || typeof descriptor.value === 'function') return descriptor;
    return { ...descriptor, value: get(this.owner, this.key) };
  }

  override inherited(): Descriptor | undefined {
    const { added } = this;
    return added?.hidden ? added.previous : (this.virtualDescriptor ?? super.inherited());
  }

  /** Some proxies accept a value but not a getter. */
  override supportsAccessor(): boolean {
    const before = this.read() ?? this.inherited();
    const getter = accessorDescriptor(() => PROBE, undefined, before?.enumerable ?? true);
    if (
      !this.noAccessorReason &&
      !isFunction(before?.value) &&
      !before?.get &&
      withProbe(this, getter, () => get(this.owner, this.key)) !== PROBE
    )
      this.noAccessorReason = 'a property of a Proxy that does not accept getters';
    return !this.noAccessorReason;
  }

  protected override tryWrite(descriptor: Descriptor | undefined): boolean | undefined {
    if (!this.applyDescriptor(descriptor)) return undefined;
    const isReadable = descriptor?.value === undefined || get(this.owner, this.key) !== undefined;
    return isReadable && hasSameContent(this.read(), descriptor);
  }

  private applyDescriptor(descriptor: Descriptor | undefined): boolean {
    const { owner, key } = this;
    let { added } = this;
    if (!descriptor) return added ? this.removeAdded(added) : deleteProperty(owner, key);
    if (!added && getRealDescriptor(owner, key)) return define(owner, key, descriptor);
    added ??= { previous: this.inherited(), descriptor, hidden: false };
    if (!addedDescriptors.has(owner)) addedDescriptors.set(owner, new SafeMap());
    addedDescriptors.get(owner)?.set(key, added);
    try {
      return (
        defineKeepingEnumerable(owner, key, descriptor) &&
        (!getRealDescriptor(owner, key) || define(owner, key, descriptor))
      );
    } finally {
      added.descriptor = descriptor;
      added.hidden = !getRealDescriptor(owner, key);
    }
  }

  private removeAdded({ previous, hidden }: AddedDescriptor): boolean {
    const { owner, key } = this;
    addedDescriptors.get(owner)?.delete(key);
    if (!previous) return deleteProperty(owner, key) || (hidden && get(owner, key) === undefined);
    // Write the old value first, so that our value is gone even if the Proxy does not delete.
    const isRestored =
      succeeds(() => defineKeepingEnumerable(owner, key, previous)) || is(get(owner, key), previous.value);
    // If the earlier value was not inherited, it may be an own property that the Proxy hides, and must not be deleted.
    const mayBeOwn = hidden && previous.writable !== undefined && !is(previous.value, super.inherited()?.value);
    return (!mayBeOwn && succeeds(() => deleteProperty(owner, key))) || isRestored;
  }
}

/** Prisma's client reports `value: undefined` for every property. Treat that as having no descriptor. */
function getRealDescriptor(owner: object, key: PropertyKey): Descriptor | undefined {
  const found = getDescriptor(owner, key);
  const isEmpty = found?.configurable && found.writable && found.value === undefined;
  return isEmpty && get(owner, key) !== undefined ? undefined : found;
}

function succeeds(change: () => boolean): boolean {
  try {
    return change();
  } catch {
    return false;
  }
}

/** Omits `enumerable`, so that a property which the Proxy hides keeps its own setting. */
function defineKeepingEnumerable(owner: object, key: PropertyKey, descriptor: Descriptor): boolean {
  const { value, writable, get, set } = descriptor;
  const content = writable === undefined ? { get, set } : { value, writable };
  return defineProperty(owner, key, withNullPrototype({ ...content, configurable: true }));
}
