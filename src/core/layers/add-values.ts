// Adds plain values to a target, as layers. `fakeProps` and `fakeEnv` use this, and so does `faker` for some places.

import { REMOVE } from '../../answers/signals.js';
import { append, filter, forEach, keysOfMap, SafeMap, some } from '../../base/collections.js';
import type { Descriptor } from '../../base/descriptor.js';
import { FakerError } from '../../base/errors.js';
import { isArray, isExtensible, SafeString } from '../../base/primordials.js';
import { runAllInReverse } from '../../base/undo.js';
import type { Place, PlaceFinder } from '../places/place.js';
import { getFakedKeys, getFakedProperty } from './faked-property.js';
import type { UndoLog } from './undo-log.js';

export type Values = Map<unknown, unknown>;

/** The options that extend the restore beyond the named keys. */
interface SnapshotOptions {
  readonly snapshot?: boolean | undefined;
  readonly clear?: boolean | undefined;
}

export function addValues(
  undoLog: UndoLog,
  finders: PlaceFinder[],
  values: Values,
  { snapshot, clear }: SnapshotOptions,
): void {
  // Validate every value before changing anything.
  const changes: { place: Place; descriptor: Descriptor | undefined }[] = [];
  forEach(finders, (finder) => {
    forEach(clear ? finder.keys() : [], (key) => {
      const place = finder.place(key);
      if (values.has(key) || !(place.read() ?? place.inherited())?.enumerable) return;
      append(changes, { place, descriptor: place.isPrivate ? place.createDescriptor(REMOVE) : undefined });
    });
    if (clear && isArray(finder.owner) && !values.has('length')) values.set('length', 0);
    forEach(keysOfMap(values), (key) => {
      forEach(finder.places(key), (place) => {
        if (place.receiver)
          throw place.createError(
            'NO_EFFECT',
            'a Storage would save the value as an item instead of replacing its method. Use faker().',
          );
        append(changes, { place, descriptor: place.createDescriptor(values.get(key)) });
      });
    });
  });

  const finder = finders[0] as PlaceFinder;
  const needsSnapshot = snapshot || clear || resizesArray(finder, values);
  if (!undoLog.isolate && (needsSnapshot || some(changes, ({ descriptor }) => !descriptor)) && finder.isOrdered()) {
    preserveKeyOrder(undoLog, finder);
  }
  forEach(needsSnapshot ? finders : [], (other) => snapshotAllKeys(undoLog, other));
  forEach(changes, ({ place, descriptor }) => {
    const property = getFakedProperty(place);
    undoLog.trackLayer(property, property.addValue(undoLog.isolate, descriptor));
  });
}

/** An array's length and its elements affect each other, so only a snapshot can restore them. */
function resizesArray({ owner }: PlaceFinder, values: Values): boolean {
  return isArray(owner) && some(keysOfMap(values), (key) => key === 'length' || +SafeString(key) >= owner.length);
}

/** Arranges for the restore to undo every later change to the target. */
function snapshotAllKeys(undoLog: UndoLog, finder: PlaceFinder): void {
  if (undoLog.isolate && !finder.place('').isPrivate) {
    const fix = 'Set the individual keys instead, or use scope() in a test that runs alone.';
    throw new FakerError(
      'NOT_PRIVATE',
      `Cannot snapshot, clear or resize a whole object in isolate(), because other tests share that object. ${fix}`,
    );
  }
  const known = new SafeMap<unknown, true>();
  append(undoLog.steps, () => {
    const added = filter(finder.keys(), (key) => !known.has(finder.place(key).identity));
    runAllInReverse(added, (key) => getFakedProperty(finder.place(key)).forget());
  });
  // `keys()` omits a key that an older fake has removed. If that key comes back, it must not count as newly added.
  forEach([finder.keys(), getFakedKeys(finder.owner)], (keys) => {
    forEach(keys, (key) => {
      const place = finder.place(key);
      const property = getFakedProperty(place);
      undoLog.trackLayer(property, property.addCheckpoint());
      known.set(place.identity, true);
    });
  });
}

/** A key that is deleted and restored ends up last. This arranges for the restore to bring back the original order. */
function preserveKeyOrder(undoLog: UndoLog, finder: PlaceFinder): void {
  const order = filter(finder.keys(), (key) => typeof key !== 'symbol');
  append(undoLog.steps, () => {
    const now = finder.keys();
    const places: Place[] = [];
    let next = 0;
    forEach(order, (key) => {
      const place = finder.place(key);
      if (!place.read()) return;
      while (next < now.length && now[next] !== key) next++;
      if (next >= now.length) append(places, place);
    });
    if (some(places, (place) => !place.read()?.configurable) || !isExtensible(finder.owner)) return;
    forEach(places, (place) => {
      const descriptor = place.read();
      place.write(undefined);
      place.write(descriptor);
    });
  });
}
