// A runner or a loader may keep copies of what a module exports, and serve named imports from those.
// A plugin that knows how to renew such copies says so here, and the library calls it after each change.

import { concat, filter, forEach, SafeWeakMap } from '../../base/collections.js';

/** It is kept on the native `process`, which is all that a plugin and the library share across realms. */
export const FOLLOWERS: symbol = Symbol.for('fakethrough.followers');

type Renew = (key: PropertyKey) => void;

export interface Followers {
  /** `renew` is dropped with `owner`, since a builtin outlives the realms that import it. */
  follow(holder: object, owner: object, renew: Renew): void;
  renewerOf(holder: object): Renew | undefined;
}

export function knownFollowers(nativeProcess: object): Followers | undefined {
  return (nativeProcess as Record<symbol, Followers | undefined>)[FOLLOWERS];
}

export function followers(nativeProcess: object): Followers {
  if (!(FOLLOWERS in nativeProcess)) Object.defineProperty(nativeProcess, FOLLOWERS, { value: makeFollowers() });
  return Reflect.get(nativeProcess, FOLLOWERS);
}

function makeFollowers(): Followers {
  const byHolder = new SafeWeakMap<object, WeakRef<Renew>[]>();
  const byOwner = new SafeWeakMap<object, Renew[]>();
  return {
    follow(holder, owner, renew) {
      byOwner.set(owner, concat(byOwner.get(owner) ?? [], [renew]));
      const alive = filter(byHolder.get(holder) ?? [], (known) => known.deref());
      byHolder.set(holder, concat(alive, [new WeakRef(renew)]));
    },
    renewerOf(holder) {
      const known = byHolder.get(holder);
      if (!known) return undefined;
      return (key) => {
        forEach(known, (renew) => renew.deref()?.(key));
      };
    },
  };
}
