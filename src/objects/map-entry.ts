import { keysOfMap } from '../base/collections.js';
import { type Descriptor, dataDescriptor } from '../base/descriptor.js';
import { mapMethods } from '../base/primordials.js';
import { Place, type PlaceFinder } from '../core/places/place.js';

/** One entry of a `Map`. */
class MapEntry extends Place {
  constructor(map: object, key: unknown) {
    super(map, key);
    this.noAccessorReason = 'an entry of a Map';
  }

  read(): Descriptor | undefined {
    return mapMethods.has(this.owner, this.key) ? dataDescriptor(mapMethods.get(this.owner, this.key)) : undefined;
  }

  write(descriptor: Descriptor | undefined): void {
    if (descriptor) mapMethods.set(this.owner, this.key, descriptor.value);
    else mapMethods.delete(this.owner, this.key);
  }
}

export function createMapFinder(map: Map<unknown, unknown>): PlaceFinder {
  return {
    owner: map,
    isOrdered: () => true,
    keys: () => keysOfMap(map),
    place: (key) => new MapEntry(map, key),
    places: (key) => [new MapEntry(map, key)],
  };
}
