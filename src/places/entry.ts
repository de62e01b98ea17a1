import { keysOfMap, maps } from '../intrinsics.js';
import { holding, Place, type State, type Store } from './place.js';

/** One entry of a `Map`. */
class Entry extends Place {
  constructor(map: object, key: unknown) {
    super(map, key);
    this.fixed = 'an entry of a Map';
  }

  read(): State {
    return maps.has(this.holder, this.key) ? holding(maps.get(this.holder, this.key)) : undefined;
  }

  write(state: State): void {
    if (state) maps.set(this.holder, this.key, state.value);
    else maps.delete(this.holder, this.key);
  }
}

export function entriesOf(map: Map<unknown, unknown>): Store {
  return {
    holder: map,
    ordered: true,
    keys: () => keysOfMap(map),
    place: (key) => new Entry(map, key),
    places: (key) => [new Entry(map, key)],
  };
}
