// The agreement between the load hook, which rewrites modules, and the library, which fakes them.
// They meet at a global, since either may be loaded without the other.

export const REGISTRY = '__fakethrough__';

/** A getter and a setter for one variable of a module, and the position of the variable that it copies. */
export type Accessors = [get: () => unknown, set: (value: unknown) => void, twin?: number];

export interface Registry {
  /** A rewritten module calls this when it has run. `unnamed` is its default export, if that had no name. */
  (variables: () => Accessors[], unnamed?: unknown): void;
  readonly modules: (() => Accessors[])[];
  /** One line for each source that was left as it was: its URL, and why. */
  skipped(): string[];
}
