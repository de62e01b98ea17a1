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

  constructor(holder: object, key: PropertyKey, copies?: ImportSync) {
    super(holder, key, copies);
    const inherited = super.inherited();
    if (this.read() || (inherited && inherited.writable === undefined)) return;
    const value = get(holder, key);
    if (value === undefined || is(value, inherited?.value)) return;
    this.virtualDescriptor = dataDescriptor(value, inherited?.writable, false);
  }

  private get added(): AddedDescriptor | undefined {
    return addedDescriptors.get(this.holder)?.get(this.key);
  }

  override read(): Descriptor | undefined {
    const { added } = this;
    if (!added?.hidden) return getRealDescriptor(this.holder, this.key);
    // A value may have been assigned meanwhile. A function may be served bound, and so cannot be compared.
    const { descriptor } = added;
    if (!descriptor.writable || typeof descriptor.value === 'function') return descriptor;
    return { ...descriptor, value: get(this.holder, this.key) };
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
      withProbe(this, getter, () => get(this.holder, this.key)) !== PROBE
    )
      this.noAccessorReason = 'a value of a Proxy that takes no getter';
    return !this.noAccessorReason;
  }

  protected override tryWrite(descriptor: Descriptor | undefined): boolean | undefined {
    if (!this.applyDescriptor(descriptor)) return undefined;
    const isReadable = descriptor?.value === undefined || get(this.holder, this.key) !== undefined;
    return isReadable && hasSameContent(this.read(), descriptor);
  }

  private applyDescriptor(descriptor: Descriptor | undefined): boolean {
    const { holder, key } = this;
    let { added } = this;
    if (!descriptor) return added ? this.removeAdded(added) : deleteProperty(holder, key);
    if (!added && getRealDescriptor(holder, key)) return define(holder, key, descriptor);
    added ??= { previous: this.inherited(), descriptor, hidden: false };
    if (!addedDescriptors.has(holder)) addedDescriptors.set(holder, new SafeMap());
    addedDescriptors.get(holder)?.set(key, added);
    try {
      return (
        defineKeepingEnumerable(holder, key, descriptor) &&
        (!getRealDescriptor(holder, key) || define(holder, key, descriptor))
      );
    } finally {
      added.descriptor = descriptor;
      added.hidden = !getRealDescriptor(holder, key);
    }
  }

  private removeAdded({ previous, hidden }: AddedDescriptor): boolean {
    const { holder, key } = this;
    addedDescriptors.get(holder)?.delete(key);
    if (!previous) return deleteProperty(holder, key) || (hidden && get(holder, key) === undefined);
    // This comes first, so that nothing of ours is left if the Proxy does not delete.
    const isRestored =
      succeeds(() => defineKeepingEnumerable(holder, key, previous)) || is(get(holder, key), previous.value);
    // What was served in place of an inherited member, or of none, may be a hidden property of its own.
    const mayBeOwn = hidden && previous.writable !== undefined && !is(previous.value, super.inherited()?.value);
    return (!mayBeOwn && succeeds(() => deleteProperty(holder, key))) || isRestored;
  }
}

/** Prisma's client describes each member as `undefined`, whatever it serves. That counts as no descriptor. */
function getRealDescriptor(holder: object, key: PropertyKey): Descriptor | undefined {
  const found = getDescriptor(holder, key);
  const isEmpty = found?.configurable && found.writable && found.value === undefined;
  return isEmpty && get(holder, key) !== undefined ? undefined : found;
}

function succeeds(change: () => boolean): boolean {
  try {
    return change();
  } catch {
    return false;
  }
}

/** Says nothing of `enumerable`, so that a hidden property keeps its own. */
function defineKeepingEnumerable(holder: object, key: PropertyKey, descriptor: Descriptor): boolean {
  const { value, writable, get, set } = descriptor;
  const content = writable === undefined ? { get, set } : { value, writable };
  return defineProperty(holder, key, withNullPrototype({ ...content, configurable: true }));
}
