import { REMOVE } from '../../answers/signals.js';
import {
  type Descriptor,
  dataDescriptor,
  define,
  findDescriptor,
  getDescriptor,
  hasSameAttributes,
  hasSameContent,
  isImmutable,
} from '../../base/descriptor.js';
import { deleteProperty, getPrototypeOf, is, isExtensible } from '../../base/primordials.js';
import { isLocation } from '../../hosts/frameworks/dom.js';
import { Place } from './place.js';

/** Keeps named imports in step with the properties of an object, such as a builtin module. */
export interface ImportSync {
  /** Returns the function to call after the write, if any import needs updating. */
  beforeWrite(owner: object, key: PropertyKey): (() => void) | undefined;
  /** True if the getter that is running now was called to update a named import. */
  isReadForImport(owner: object, isolated: boolean): boolean;
}

/** An own or inherited property of an object. */
export class PropertyPlace extends Place {
  declare readonly owner: Record<PropertyKey, unknown>;
  declare readonly key: PropertyKey;
  /** True if neither the value nor the descriptor can be changed. */
  readonly locked: boolean;
  /** The own value that the property had when this place was created. */
  readonly initialValue: unknown;

  constructor(
    owner: object,
    key: PropertyKey,
    readonly importSync?: ImportSync,
  ) {
    super(owner, key);
    const own = getDescriptor(owner, key);
    this.initialValue = own?.value;
    this.locked = own ? isImmutable(own) : !isExtensible(owner);
    if (own && !own.configurable) this.noAccessorReason = 'a value of a sealed object';
  }

  read(): Descriptor | undefined {
    return getDescriptor(this.owner, this.key);
  }

  write(descriptor: Descriptor | undefined): void {
    const updateImports = this.importSync?.beforeWrite(this.owner, this.key);
    let isKept: boolean | undefined;
    try {
      isKept = this.tryWrite(descriptor);
    } catch (error) {
      throw this.createError(
        'NO_EFFECT',
        'the target threw an error when the property was changed. If it is a Proxy, fake the object that it wraps.',
        error,
      );
    }
    if (isKept === undefined) throw this.lockedError();
    updateImports?.();
    if (!isKept)
      throw this.createError(
        'NO_EFFECT',
        'the target ignored the new value, as a Proxy may do. Fake the object that it wraps, or replace it with a fakeObject().',
      );
  }

  /** Returns whether the owner kept the value, or `undefined` if the owner rejected the write. */
  protected tryWrite(descriptor: Descriptor | undefined): boolean | undefined {
    const { owner, key } = this;
    const own = this.read();
    if (descriptor && own?.writable && hasSameAttributes(own, descriptor)) {
      // Assigning is several times faster than defining, and is equivalent when only the value changes.
      owner[key] = descriptor.value;
      return is(owner[key], descriptor.value);
    }
    const isDone = descriptor ? define(owner, key, descriptor) : deleteProperty(owner, key);
    return isDone ? hasSameContent(this.read(), descriptor) : undefined;
  }

  override inherited(): Descriptor | undefined {
    return findDescriptor(getPrototypeOf(this.owner), this.key);
  }

  override createDescriptor(value: unknown): Descriptor | undefined {
    if (value === REMOVE) {
      if (!this.inherited()) return undefined;
      throw this.createError(
        'NO_EFFECT',
        'it is inherited, so deleting it from the target would change nothing. Remove it from the prototype, or set it to undefined.',
      );
    }
    const own = this.read();
    return dataDescriptor(value, own?.writable, (own ?? this.inherited())?.enumerable, own?.configurable);
  }

  override isReadForImport(isolated: boolean): boolean {
    return !!this.importSync?.isReadForImport(this.owner, isolated);
  }

  lockedError(): Error {
    const { owner } = this;
    const instead =
      'Replace the whole object instead: with fakeProps() on the object that holds it, or, for a module, with importAnew() or a mock of your runner. Or call it through your own function, and fake that.';
    if (isLocation(owner, this.key)) {
      const fix = 'Change the URL with history.pushState(), or read location through your own function and fake that.';
      return this.createError('LOCKED', `a page's location cannot be redefined. ${fix}`);
    }
    if (!this.read() && this.inherited()) {
      return this.createError(
        'LOCKED',
        'it is inherited, and the target is frozen or sealed. Fake it on the prototype.',
      );
    }
    if (Object.isFrozen(owner)) return this.createError('LOCKED', `the target is frozen. ${instead}`);
    if (!isExtensible(owner)) {
      return this.createError('LOCKED', `the target is sealed or does not accept new keys. ${instead}`);
    }
    return this.createError('LOCKED', `the property is read-only and not configurable. ${instead}`);
  }
}
