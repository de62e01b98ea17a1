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
  private readonly inheritedValue: Descriptor | undefined;
  /** The holder may serve something else for what it was given: a wrapper, or a bound function. */
  private lastWrite: { readonly given: unknown; readonly readBack: unknown; readonly isStable: boolean } | undefined =
    undefined;

  constructor(holder: object, key: PropertyKey, copies?: ImportSync) {
    super(holder, key, copies);
    const value = get(holder, key);
    this.inheritedValue = getDescriptor(holder, key) || value === undefined ? undefined : dataDescriptor(value);
  }

  override read(): Descriptor | undefined {
    const { holder, key, lastWrite } = this;
    const value = get(holder, key);
    if (lastWrite)
      return dataDescriptor(
        is(value, lastWrite.readBack) || (!lastWrite.isStable && isObject(value)) ? lastWrite.given : value,
      );
    return getDescriptor(holder, key) && dataDescriptor(value);
  }

  override inherited(): Descriptor | undefined {
    return this.inheritedValue;
  }

  override createDescriptor(value: unknown): Descriptor | undefined {
    return value === REMOVE ? super.createDescriptor(value) : dataDescriptor(value);
  }

  protected override tryWrite(descriptor: Descriptor | undefined): boolean | undefined {
    const { holder, key, inheritedValue } = this;
    this.lastWrite = undefined;
    if (!descriptor) {
      const isDeleted = deleteProperty(holder, key);
      return inheritedValue && !is(get(holder, key), inheritedValue.value)
        ? set(holder, key, inheritedValue.value)
        : isDeleted || !!inheritedValue;
    }
    const given = descriptor.value;
    const before = get(holder, key);
    const wasStable = is(before, get(holder, key));
    const wasOwn = !!getDescriptor(holder, key);
    if (!set(holder, key, given)) return false;
    const readBack = get(holder, key);
    const isKept = is(readBack, given) || (isObject(given) && isObject(readBack) && wasStable && readBack !== before);
    if (isKept) this.lastWrite = { given, readBack, isStable: is(readBack, get(holder, key)) };
    // It may have gone somewhere all the same.
    else if (set(holder, key, before) && !wasOwn && getDescriptor(holder, key)) deleteProperty(holder, key);
    return isKept;
  }
}
