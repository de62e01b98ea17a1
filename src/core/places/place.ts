import { REMOVE } from '../../answers/signals.js';
import { type Descriptor, dataDescriptor } from '../../base/descriptor.js';
import { FakerError, type FakerErrorCode } from '../../base/errors.js';
import { formatValue } from '../../hosts/runtime/current-host.js';

/**
 * Somewhere that a value is stored: a property, a Map entry, an environment variable or a module's binding. A place
 * knows nothing about fakes. It reads and writes descriptors, and `undefined` means that the value is absent.
 */
export abstract class Place {
  /** Set if the place cannot hold a getter. It describes the place for error messages, as in "an entry of a Map". */
  noAccessorReason: string | undefined = undefined;
  /** True if only one isolate can see this place, so that values written here are private already. */
  isPrivate = false;
  /** Set if the place is on a prototype, but its fake applies only to this instance. */
  receiver: object | undefined = undefined;

  /** Two places with the same owner and identity are the same place. */
  identity: unknown;

  constructor(
    readonly owner: object,
    readonly key: unknown,
  ) {
    this.identity = key;
  }

  abstract read(): Descriptor | undefined;

  /** Takes effect or throws. */
  abstract write(descriptor: Descriptor | undefined): void;

  /** Returns the descriptor that applies while the place itself is empty. */
  inherited(): Descriptor | undefined {
    return undefined;
  }

  /** Returns the descriptor that stores `value` here. Throws if the place cannot hold that value. */
  createDescriptor(value: unknown): Descriptor | undefined {
    return value === REMOVE ? undefined : dataDescriptor(value);
  }

  supportsAccessor(): boolean {
    return !this.noAccessorReason;
  }

  /** True if the getter that is running now was called to update a named import. */
  isReadForImport(_isolated: boolean): boolean {
    return false;
  }

  createError(code: FakerErrorCode, reason: string, cause?: unknown): FakerError {
    return new FakerError(code, `Cannot fake ${formatValue(this.key)}: ${reason}`, cause ? { cause } : undefined);
  }
}

/** Finds the places of one target. */
export interface PlaceFinder {
  readonly owner: object;
  /** Returns all the keys that the target has now. */
  keys(): unknown[];
  /** Returns every place in which the property is stored. They all get the same fake. */
  places(key: unknown): Place[];
  /** Returns the place on the target itself, even if it is read-only. */
  place(key: unknown): Place;
  /** True if the order of the keys is observable, and can be changed by writing them again. */
  isOrdered(): boolean;
}
