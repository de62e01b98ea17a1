import { REMOVE } from '../answers/signals.js';
import { type Descriptor, dataDescriptor, getDescriptor } from '../base/descriptor.js';
import { deleteProperty, get, is, set } from '../base/primordials.js';
import { isObject } from '../base/values.js';
import { type ImportSync, PropertyPlace } from '../core/places/property.js';

/** A member that only an assignment can change, since its holder mishandles a descriptor or has locked it. */
export class AssignedProperty extends PropertyPlace {
  override noAccessorReason = 'a member that takes only an assignment';
  override readonly locked: boolean = false;
  /** What it showed, if it had nothing of its own. */
  private readonly former: Descriptor | undefined;
  /** The holder may serve something else for what it was given: a wrapper, or a bound function. */
  private last: { readonly given: unknown; readonly served: unknown; readonly isStable: boolean } | undefined =
    undefined;

  constructor(holder: object, key: PropertyKey, copies?: ImportSync) {
    super(holder, key, copies);
    const value = get(holder, key);
    this.former = getDescriptor(holder, key) || value === undefined ? undefined : dataDescriptor(value);
  }

  override read(): Descriptor | undefined {
    const { holder, key, last } = this;
    const value = get(holder, key);
    if (last) return dataDescriptor(is(value, last.served) || (!last.isStable && isObject(value)) ? last.given : value);
    return getDescriptor(holder, key) && dataDescriptor(value);
  }

  override inherited(): Descriptor | undefined {
    return this.former;
  }

  override createDescriptor(value: unknown): Descriptor | undefined {
    return value === REMOVE ? super.createDescriptor(value) : dataDescriptor(value);
  }

  protected override tryWrite(descriptor: Descriptor | undefined): boolean | undefined {
    const { holder, key, former } = this;
    this.last = undefined;
    if (!descriptor) {
      const isDeleted = deleteProperty(holder, key);
      return former && !is(get(holder, key), former.value) ? set(holder, key, former.value) : isDeleted || !!former;
    }
    const given = descriptor.value;
    const before = get(holder, key);
    const wasStable = is(before, get(holder, key));
    const wasOwn = !!getDescriptor(holder, key);
    if (!set(holder, key, given)) return false;
    const served = get(holder, key);
    const isKept = is(served, given) || (isObject(given) && isObject(served) && wasStable && served !== before);
    if (isKept) this.last = { given, served, isStable: is(served, get(holder, key)) };
    // It may have gone somewhere all the same.
    else if (set(holder, key, before) && !wasOwn && getDescriptor(holder, key)) deleteProperty(holder, key);
    return isKept;
  }
}
