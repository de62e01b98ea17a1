import { holding, type State } from '../base/descriptor.js';
import { keysOfMap, maps } from '../base/intrinsics.js';
import { Place, type Store } from './place.js';

/** One entry of a `Map`. */
class Entry extends Place {
  constructor(map: object, key: unknown) {
    super(map, key);
    this.fixed = 'an entry of a Map';
  }

  read(): State | undefined {
    return maps.has(this.holder, this.key) ? holding(maps.get(this.holder, this.key)) : undefined;
  }

  write(state: State | undefined): void {
    if (state) maps.set(this.holder, this.key, state.value);
    else maps.delete(this.holder, this.key);
  }
}

export function entriesOf(map: Map<unknown, unknown>): Store {
  return {
    holder: map,
    isOrdered: () => true,
    keys: () => keysOfMap(map),
    place: (key) => new Entry(map, key),
    places: (key) => [new Entry(map, key)],
  };
}
