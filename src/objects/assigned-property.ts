import { REMOVE } from '../answers/signals.js';
import { type Descriptor, dataDescriptor, getDescriptor } from '../base/descriptor.js';
import { deleteProperty, get, is, set } from '../base/primordials.js';
import { isObject } from '../base/values.js';
import { type ImportSync, PropertyPlace } from '../core/places/property.js';

/**
 * A property that we can change only by assignment, because it is non-configurable or its owner mishandles descriptors.
 */
export class AssignedProperty extends PropertyPlace {
  override noAccessorReason = 'a property that can only be assigned';
  override readonly locked: boolean = false;
  /** The value that the property had, if it was not an own property. */
  private readonly inheritedValue: Descriptor | undefined;
  /** The owner may return something other than what we assigned, such as a wrapper or a bound function. */
  private lastWrite: { readonly given: unknown; readonly readBack: unknown; readonly isStable: boolean } | undefined =
    undefined;

  constructor(owner: object, key: PropertyKey, importSync?: ImportSync) {
    super(owner, key, importSync);
    const value = get(owner, key);
    this.inheritedValue = getDescriptor(owner, key) || value === undefined ? undefined : dataDescriptor(value);
  }

  override read(): Descriptor | undefined {
    const { owner, key, lastWrite } = this;
    const value = get(owner, key);
    if (lastWrite)
      return dataDescriptor(
        is(value, lastWrite.readBack) || (!lastWrite.isStable && isObject(value)) ? lastWrite.given : value,
      );
    return getDescriptor(owner, key) && dataDescriptor(value);
  }

  override inherited(): Descriptor | undefined {
    return this.inheritedValue;
  }

  override createDescriptor(value: unknown): Descriptor | undefined {
    return value === REMOVE ? super.createDescriptor(value) : dataDescriptor(value);
  }

  protected override tryWrite(descriptor: Descriptor | undefined): boolean | undefined {
    const { owner, key, inheritedValue } = this;
    this.lastWrite = undefined;
    if (!descriptor) {
      const isDeleted = deleteProperty(owner, key);
      return inheritedValue && !is(get(owner, key), inheritedValue.value)
        ? set(owner, key, inheritedValue.value)
        : isDeleted || !!inheritedValue;
    }
    const given = descriptor.value;
    const before = get(owner, key);
    const wasStable = is(before, get(owner, key));
    const wasOwn = !!getDescriptor(owner, key);
    if (!set(owner, key, given)) return false;
    const readBack = get(owner, key);
    const isKept = is(readBack, given) || (isObject(given) && isObject(readBack) && wasStable && readBack !== before);
    if (isKept) this.lastWrite = { given, readBack, isStable: is(readBack, get(owner, key)) };
    // The owner did not keep the value, but may have stored it somewhere. Assign the old value to undo that.
    else if (set(owner, key, before) && !wasOwn && getDescriptor(owner, key)) deleteProperty(owner, key);
    return isKept;
  }
}
