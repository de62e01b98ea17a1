import { REMOVE } from '../answers/signals.js';
import { deleteProperty, get, getPrototypeOf, is, isExtensible, isProxy } from '../base/intrinsics.js';
import { define, describe, holding, isLocked, type State, sameAttributes, sameContent } from '../base/state.js';
import { isFillingImport, renewerFor } from './builtins.js';
import { Place } from './place.js';

/** A property of an object, its own or inherited. */
export class Property extends Place {
  declare readonly holder: Record<PropertyKey, unknown>;
  declare readonly key: PropertyKey;
  /** What a Proxy makes up for a key that it does not have. */
  private readonly conjured: State | undefined = undefined;
  /** Neither the value nor the descriptor can change. */
  readonly locked: boolean;
  readonly isProxy: boolean;

  constructor(holder: object, key: PropertyKey) {
    super(holder, key);
    const own = describe(holder, key);
    this.isProxy = isProxy(holder);
    this.locked = own ? isLocked(own) : !isExtensible(holder);
    if (own && !own.configurable) this.fixed = 'a value of a sealed object';
    if (!own && this.isProxy && !this.inherited()) {
      const value = get(holder, key);
      if (value !== undefined) this.conjured = holding(value, true, false);
    }
  }

  read(): State | undefined {
    return describe(this.holder, this.key);
  }

  write(state: State | undefined): void {
    const { holder, key } = this;
    // This comes first: Node fixes the names of a builtin's exports when it first hands it out.
    const renewNamedImports = renewerFor(holder);
    const own = this.read();
    // Assigning is several times faster than defining, and does the same if only the value differs.
    const assignable = own?.writable && state && !this.isProxy && sameAttributes(own, state);
    let done = true;
    try {
      if (assignable) holder[key] = state.value;
      else done = state ? define(holder, key, state) : deleteProperty(holder, key);
    } catch (error) {
      throw this.refuse('NO_EFFECT', 'the target threw when it was changed. Fake what it wraps.', error);
    }
    if (!done) throw this.whyLocked();
    renewNamedImports?.();
    if (assignable ? is(holder[key], state.value) : sameContent(this.read(), state)) return;
    throw this.refuse('NO_EFFECT', 'the target did not keep what was put in. Fake what it wraps.');
  }

  override inherited(): State | undefined {
    for (let parent = getPrototypeOf(this.holder); parent; parent = getPrototypeOf(parent)) {
      const found = describe(parent, this.key);
      if (found) return found;
    }
    return this.conjured;
  }

  override stateOf(value: unknown): State | undefined {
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
