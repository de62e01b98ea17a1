// A Proxy may hide what is defined on it, refuse to delete it, or never serve it. Such a property is
// judged by what a read gives, and comes back by being defined as it was.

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

/** A descriptor that was put on a Proxy which had no descriptor for that key. */
interface AddedDescriptor {
  /** What showed before. */
  readonly previous: Descriptor | undefined;
  descriptor: Descriptor;
  /** The Proxy gives no descriptor for it. */
  hidden: boolean;
}

/** Kept by holder, since one property is found anew for each fake. */
const addedDescriptors = new SafeWeakMap<object, Map<PropertyKey, AddedDescriptor>>();

export class ProxiedProperty extends PropertyPlace {
  /** What the Proxy serves for a key that it gives no descriptor for, if that is not the inherited value. */
  private readonly virtualDescriptor: Descriptor | undefined = undefined;

  constructor(owner: object, key: PropertyKey, copies?: ImportSync) {
    super(owner, key, copies);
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
    // A value may have been assigned meanwhile. A function may be served bound, and so cannot be compared.
    const { descriptor } = added;
    if (!descriptor.writable || typeof descriptor.value === 'function') return descriptor;
    return { ...descriptor, value: get(this.owner, this.key) };
  }

  override inherited(): Descriptor | undefined {
    const { added } = this;
    return added?.hidden ? added.previous : (this.virtualDescriptor ?? super.inherited());
  }

  /** Some take a value, but no getter. */
  override supportsAccessor(): boolean {
    const before = this.read() ?? this.inherited();
    const getter = accessorDescriptor(() => PROBE, undefined, before?.enumerable ?? true);
    if (
      !this.noAccessorReason &&
      !isFunction(before?.value) &&
      !before?.get &&
      withProbe(this, getter, () => get(this.owner, this.key)) !== PROBE
    )
      this.noAccessorReason = 'a value of a Proxy that takes no getter';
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
    // This comes first, so that nothing of ours is left if the Proxy does not delete.
    const isRestored =
      succeeds(() => defineKeepingEnumerable(owner, key, previous)) || is(get(owner, key), previous.value);
    // What was served in place of an inherited member, or of none, may be a hidden property of its own.
    const mayBeOwn = hidden && previous.writable !== undefined && !is(previous.value, super.inherited()?.value);
    return (!mayBeOwn && succeeds(() => deleteProperty(owner, key))) || isRestored;
  }
}

/** Prisma's client describes each member as `undefined`, whatever it serves. That counts as no descriptor. */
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

/** Says nothing of `enumerable`, so that a hidden property keeps its own. */
function defineKeepingEnumerable(owner: object, key: PropertyKey, descriptor: Descriptor): boolean {
  const { value, writable, get, set } = descriptor;
  const content = writable === undefined ? { get, set } : { value, writable };
  return defineProperty(owner, key, withNullPrototype({ ...content, configurable: true }));
}
