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
import { PROBE, probe } from './probe.js';

/** A descriptor that was put on a Proxy which had no descriptor for that key. */
interface Covering {
  /** What showed before. */
  readonly former: Descriptor | undefined;
  descriptor: Descriptor;
  /** The Proxy gives no descriptor for it. */
  hidden: boolean;
}

/** Kept by holder, since one property is found anew for each fake. */
const coverings = new SafeWeakMap<object, Map<PropertyKey, Covering>>();

export class ProxiedProperty extends PropertyPlace {
  /** What the Proxy serves for a key that it gives no descriptor for, if that is not the inherited value. */
  private readonly conjured: Descriptor | undefined = undefined;

  constructor(holder: object, key: PropertyKey, copies?: ImportSync) {
    super(holder, key, copies);
    const inherited = super.inherited();
    if (this.read() || (inherited && inherited.writable === undefined)) return;
    const value = get(holder, key);
    if (value === undefined || is(value, inherited?.value)) return;
    this.conjured = dataDescriptor(value, inherited?.writable, false);
  }

  private get covering(): Covering | undefined {
    return coverings.get(this.holder)?.get(this.key);
  }

  override read(): Descriptor | undefined {
    const { covering } = this;
    if (!covering?.hidden) return described(this.holder, this.key);
    // A value may have been assigned meanwhile. A function may be served bound, and so cannot be compared.
    const { descriptor } = covering;
    if (!descriptor.writable || typeof descriptor.value === 'function') return descriptor;
    return { ...descriptor, value: get(this.holder, this.key) };
  }

  override inherited(): Descriptor | undefined {
    const { covering } = this;
    return covering?.hidden ? covering.former : (this.conjured ?? super.inherited());
  }

  /** Some take a value, but no getter. */
  override supportsAccessor(): boolean {
    const before = this.read() ?? this.inherited();
    const getter = accessorDescriptor(() => PROBE, undefined, before?.enumerable ?? true);
    if (
      !this.noAccessorReason &&
      !isFunction(before?.value) &&
      !before?.get &&
      probe(this, getter, () => get(this.holder, this.key)) !== PROBE
    )
      this.noAccessorReason = 'a value of a Proxy that takes no getter';
    return !this.noAccessorReason;
  }

  protected override tryWrite(descriptor: Descriptor | undefined): boolean | undefined {
    if (!this.cover(descriptor)) return undefined;
    const isServed = descriptor?.value === undefined || get(this.holder, this.key) !== undefined;
    return isServed && hasSameContent(this.read(), descriptor);
  }

  private cover(descriptor: Descriptor | undefined): boolean {
    const { holder, key } = this;
    let { covering } = this;
    if (!descriptor) return covering ? this.uncover(covering) : deleteProperty(holder, key);
    if (!covering && described(holder, key)) return define(holder, key, descriptor);
    covering ??= { former: this.inherited(), descriptor, hidden: false };
    if (!coverings.has(holder)) coverings.set(holder, new SafeMap());
    coverings.get(holder)?.set(key, covering);
    try {
      return defineLoosely(holder, key, descriptor) && (!described(holder, key) || define(holder, key, descriptor));
    } finally {
      covering.descriptor = descriptor;
      covering.hidden = !described(holder, key);
    }
  }

  private uncover({ former, hidden }: Covering): boolean {
    const { holder, key } = this;
    coverings.get(holder)?.delete(key);
    if (!former) return deleteProperty(holder, key) || (hidden && get(holder, key) === undefined);
    // This comes first, so that nothing of ours is left if the Proxy does not delete.
    const isBack = succeeds(() => defineLoosely(holder, key, former)) || is(get(holder, key), former.value);
    // What was served in place of an inherited member, or of none, may be a hidden property of its own.
    const mayBeOwn = hidden && former.writable !== undefined && !is(former.value, super.inherited()?.value);
    return (!mayBeOwn && succeeds(() => deleteProperty(holder, key))) || isBack;
  }
}

/** Prisma's client describes each member as `undefined`, whatever it serves. That counts as no descriptor. */
function described(holder: object, key: PropertyKey): Descriptor | undefined {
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
function defineLoosely(holder: object, key: PropertyKey, descriptor: Descriptor): boolean {
  const { value, writable, get, set } = descriptor;
  const content = writable === undefined ? { get, set } : { value, writable };
  return defineProperty(holder, key, withNullPrototype({ ...content, configurable: true }));
}
