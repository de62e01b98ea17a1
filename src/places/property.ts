import { REMOVE } from '../answers/signals.js';
import {
  bare,
  defineProperty,
  deleteProperty,
  describe,
  get,
  getPrototypeOf,
  isExtensible,
  isProxy,
} from '../intrinsics.js';
import { isFillingImport, mayBeBuiltin, renewNamedImports } from './builtins.js';
import { Place, type State, sameContent } from './place.js';

/** A property of an object, its own or inherited. */
export class Property extends Place {
  declare readonly key: PropertyKey;
  /** What a Proxy makes up for a key that it does not have. */
  private readonly conjured: State = undefined;
  /** Neither the value nor the descriptor can change. */
  readonly locked: boolean;

  constructor(holder: object, key: PropertyKey) {
    super(holder, key);
    const own = describe(holder, key);
    this.locked = own ? !own.configurable && !own.writable : !isExtensible(holder);
    if (own && !own.configurable) this.fixed = 'a value of a sealed object';
    if (!own && isProxy(holder) && !this.inherited()) {
      const value = get(holder, key);
      if (value !== undefined) this.conjured = bare({ value, writable: true, enumerable: false });
    }
  }

  read(): State {
    return describe(this.holder, this.key);
  }

  write(state: State): void {
    const { holder, key } = this;
    // This comes first: Node fixes the names of a builtin's exports when it first hands it out.
    const builtin = mayBeBuiltin(holder);
    let done: boolean;
    try {
      done = state ? defineProperty(holder, key, state) : deleteProperty(holder, key);
    } catch (error) {
      throw this.refuse('NO_EFFECT', 'the target threw when it was changed. Fake what it wraps.', error);
    }
    if (!done) throw this.whyLocked();
    if (builtin) renewNamedImports();
    if (!sameContent(this.read(), state)) {
      throw this.refuse('NO_EFFECT', 'the target did not keep what was put in. Fake what it wraps.');
    }
  }

  override inherited(): State {
    for (let parent = getPrototypeOf(this.holder); parent; parent = getPrototypeOf(parent)) {
      const found = describe(parent, this.key);
      if (found) return found;
    }
    return this.conjured;
  }

  override stateOf(value: unknown): State {
    if (value === REMOVE) {
      if (!this.inherited()) return undefined;
      throw this.refuse(
        'NO_EFFECT',
        'it is inherited, so it would stay. Remove it from the prototype, or set it to undefined.',
      );
    }
    const own = this.read();
    return bare({
      value,
      writable: own?.writable ?? true,
      enumerable: (own ?? this.inherited())?.enumerable ?? true,
      configurable: own?.configurable ?? true,
    });
  }

  override isBeingCopied(isolated: boolean): boolean {
    return isFillingImport(this.holder, isolated);
  }

  whyLocked(): Error {
    const { holder } = this;
    const instead = 'Fake the object as a whole where it is held, or wrap it in a function that can be faked.';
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
