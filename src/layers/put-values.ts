// Puts plain values into a store, as floors. `fakeProps`, `fakeEnv` and `faker` all come through here.

import { REMOVE } from '../answers/signals.js';
import type { PropsOptions } from '../api/types.js';
import type { State } from '../base/descriptor.js';
import { FakerError } from '../base/errors.js';
import { append, each, filter, isArray, isExtensible, keysOfMap, SafeMap, some, toText } from '../base/intrinsics.js';
import { endAll, type Setup } from '../lifetime/handle.js';
import type { Place, Store } from '../places/place.js';
import { fakedKeys, memberAt } from './member.js';

export type Values = Map<unknown, unknown>;

export function assign(setup: Setup, stores: Store[], values: Values, { snapshot, clear }: PropsOptions): void {
  // All is checked before anything changes.
  const steps: { place: Place; state: State | undefined }[] = [];
  for (const store of each(stores)) {
    for (const key of each(clear ? store.keys() : [])) {
      const place = store.place(key);
      if (values.has(key) || !(place.read() ?? place.inherited())?.enumerable) continue;
      append(steps, { place, state: place.hidden ? place.stateOf(REMOVE) : undefined });
    }
    if (clear && isArray(store.holder) && !values.has('length')) values.set('length', 0);
    for (const key of each(keysOfMap(values))) {
      for (const place of each(store.places(key))) {
        if (place.receiver) throw place.refuse('NO_EFFECT', 'a Storage would save it as an item. Use faker().');
        append(steps, { place, state: place.stateOf(values.get(key)) });
      }
    }
  }

  const store = stores[0] as Store;
  const watched = snapshot || clear || resizes(store, values);
  if (!setup.view && (watched || some(steps, ({ state }) => !state)) && store.isOrdered()) keepOrder(setup, store);
  for (const other of each(watched ? stores : [])) watchAll(setup, other);
  for (const { place, state } of each(steps)) {
    const member = memberAt(place);
    setup.keep(member, member.addFloor(setup.view, state));
  }
}

/** The length of an array and its elements change each other, so only a snapshot puts them back. */
function resizes({ holder }: Store, values: Values): boolean {
  return isArray(holder) && some(keysOfMap(values), (key) => key === 'length' || +toText(key) >= holder.length);
}

/** Arranges for every later change to `store` to be undone. */
function watchAll(setup: Setup, store: Store): void {
  if (setup.view && !store.place('').hidden) {
    const fix = 'Name the keys instead, or use scope() in a test that runs alone.';
    throw new FakerError(
      'NOT_PRIVATE',
      `Cannot snapshot, clear or resize a whole object in isolate(): other tests share it. ${fix}`,
    );
  }
  const known = new SafeMap<unknown, true>();
  append(setup.undo, () => {
    const added = filter(store.keys(), (key) => !known.has(store.place(key).identity));
    endAll(added, (key) => memberAt(store.place(key)).forget());
  });
  // A key that an older fake has removed is not listed, but is no addition when it comes back.
  for (const keys of each([store.keys(), fakedKeys(store.holder)])) {
    for (const key of each(keys)) {
      const place = store.place(key);
      const member = memberAt(place);
      setup.keep(member, member.addWatch());
      known.set(place.identity, true);
    }
  }
}

/** A key that is put back comes last. This arranges for the keys that were after it to move behind it again. */
function keepOrder(setup: Setup, store: Store): void {
  const order = filter(store.keys(), (key) => typeof key !== 'symbol');
  append(setup.undo, () => {
    const now = store.keys();
    const places: Place[] = [];
    let next = 0;
    for (const key of each(order)) {
      const place = store.place(key);
      if (!place.read()) continue;
      while (next < now.length && now[next] !== key) next++;
      if (next >= now.length) append(places, place);
    }
    if (some(places, (place) => !place.read()?.configurable) || !isExtensible(store.holder)) return;
    for (const place of each(places)) {
      const state = place.read();
      place.write(undefined);
      place.write(state);
    }
  });
}
