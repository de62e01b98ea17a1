import { REMOVE } from '../../answers/signals.js';
import {
  type Descriptor,
  define,
  describe,
  findDescriptor,
  holding,
  isLocked,
  sameAttributes,
  sameContent,
} from '../../base/descriptor.js';
import { deleteProperty, getPrototypeOf, is, isExtensible } from '../../base/intrinsics.js';
import { isFillingImport, isLocation, renewerFor } from '../../hosts/index.js';
import { importRenewer } from '../../modules/imports.js';
import { Place } from './place.js';

/** A property of an object, its own or inherited. */
export class Property extends Place {
  declare readonly holder: Record<PropertyKey, unknown>;
  declare readonly key: PropertyKey;
  /** Neither the value nor the descriptor can change. */
  readonly locked: boolean;
  /** Its own value when it was found. */
  readonly held: unknown;

  constructor(
    holder: object,
    key: PropertyKey,
    /** Imports may hold copies of it. */
    private readonly mayBeImported = true,
  ) {
    super(holder, key);
    const own = describe(holder, key);
    this.held = own?.value;
    this.locked = own ? isLocked(own) : !isExtensible(holder);
    if (own && !own.configurable) this.fixed = 'a value of a sealed object';
  }

  read(): Descriptor | undefined {
    return describe(this.holder, this.key);
  }

  write(descriptor: Descriptor | undefined): void {
    // This comes first: the names of a builtin's exports are fixed when it is first handed out.
    const renewNamedImports = this.mayBeImported ? renewerFor(this.holder) : undefined;
    const renewImports = this.mayBeImported ? importRenewer(this.holder, this.key) : undefined;
    let isKept: boolean | undefined;
    try {
      isKept = this.put(descriptor);
    } catch (error) {
      const fix = descriptor?.get
        ? "If it takes no getter, as Svelte's $state, set the value with fakeProps()."
        : 'Fake what it wraps.';
      throw this.refuse('NO_EFFECT', `the target threw when it was changed. ${fix}`, error);
    }
    if (isKept === undefined) throw this.whyLocked();
    renewNamedImports?.(this.key);
    renewImports?.();
    if (!isKept) throw this.refuse('NO_EFFECT', 'the target did not keep what was put in. Fake what it wraps.');
  }

  /** Returns whether the holder has kept it, or nothing if the holder refuses. */
  protected put(descriptor: Descriptor | undefined): boolean | undefined {
    const { holder, key } = this;
    const own = this.read();
    if (descriptor && own?.writable && sameAttributes(own, descriptor)) {
      // Assigning is several times faster than defining, and does the same if only the value differs.
      holder[key] = descriptor.value;
      return is(holder[key], descriptor.value);
    }
    const isDone = descriptor ? define(holder, key, descriptor) : deleteProperty(holder, key);
    return isDone ? sameContent(this.read(), descriptor) : undefined;
  }

  override inherited(): Descriptor | undefined {
    return findDescriptor(getPrototypeOf(this.holder), this.key);
  }

  override descriptorFor(value: unknown): Descriptor | undefined {
    if (value === REMOVE) {
      if (!this.inherited()) return undefined;
      throw this.refuse(
        'NO_EFFECT',
        'it is inherited, so it would stay. Remove it from the prototype, or set it to undefined.',
      );
    }
    const own = this.read();
    return holding(value, own?.writable, (own ?? this.inherited())?.enumerable, own?.configurable);
  }

  override isBeingCopied(isolated: boolean): boolean {
    return isFillingImport(this.holder, isolated);
  }

  whyLocked(): Error {
    const { holder } = this;
    const instead = 'Fake the object as a whole where it is held, or wrap it in a function that can be faked.';
    if (isLocation(holder, this.key)) {
      const fix =
        'Set the address with history.pushState(), or use location through a function of your own and fake that.';
      return this.refuse('LOCKED', `the page's location is locked. ${fix}`);
    }
    if (!this.read() && this.inherited()) {
      return this.refuse('LOCKED', 'it is inherited, and the target is frozen or sealed. Fake it on the prototype.');
    }
    if (Object.isFrozen(holder)) return this.refuse('LOCKED', `the target is frozen. ${instead}`);
    if (!isExtensible(holder)) {
      return this.refuse('LOCKED', `the target is sealed or locked against new keys. ${instead}`);
    }
    return this.refuse('LOCKED', `its owner has locked it (it is not configurable). ${instead}`);
  }
}
