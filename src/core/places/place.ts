import { REMOVE } from '../../answers/signals.js';
import { type Descriptor, dataDescriptor } from '../../base/descriptor.js';
import { FakerError, type FakerErrorCode } from '../../base/errors.js';
import { formatValue } from '../../hosts/runtime/current-host.js';

/**
 * Where one member is stored.
 * A place knows nothing of fakes: it reads and writes descriptors, where `undefined` is absence.
 */
export abstract class Place {
  /** What this is, if it cannot run a getter: "a Map entry". */
  noAccessorReason: string | undefined = undefined;
  /** Only one isolate can see this place, so what is put here needs no hiding. */
  isPrivate = false;
  /** The place is on a prototype, but stands for this instance alone. */
  receiver: object | undefined = undefined;

  /** Two places with the same holder and identity are the same place. */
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

  /** What shows while the place itself is empty. */
  inherited(): Descriptor | undefined {
    return undefined;
  }

  /** The descriptor in which the place holds `value`. Throws if it cannot hold it. */
  createDescriptor(value: unknown): Descriptor | undefined {
    return value === REMOVE ? undefined : dataDescriptor(value);
  }

  supportsAccessor(): boolean {
    return !this.noAccessorReason;
  }

  /** Whether the getter that is running now was called to fill a copy of the member. */
  isReadForImport(_isolated: boolean): boolean {
    return false;
  }

  createError(code: FakerErrorCode, reason: string, cause?: unknown): FakerError {
    return new FakerError(code, `Cannot fake ${formatValue(this.key)}: ${reason}`, cause ? { cause } : undefined);
  }
}

/** The members of one target. */
export interface PlaceFinder {
  readonly owner: object;
  /** All that the finder holds now. */
  keys(): unknown[];
  /** One member can be stored in several places, which then get one fake. */
  places(key: unknown): Place[];
  /** The one place in the holder itself, even if it is locked. */
  place(key: unknown): Place;
  /** Whether the order of the keys is visible, and can be set by writing them anew. */
  isOrdered(): boolean;
}
