// We cannot see inside a getter or a Proxy.
// To learn where it reads from, we briefly write a marker to a candidate place.

import { type Descriptor, isSameDescriptor } from '../base/descriptor.js';
import { get } from '../base/primordials.js';
import { tryGet } from '../base/values.js';
import type { Place } from '../core/places/place.js';
import { isProxy } from '../hosts/runtime/current-host.js';

/** The marker is a string, because some proxies bind or wrap the functions that they return. */
export const PROBE = 'fakethrough probe';

/**
 * Writes `descriptor` to `place` while `observe` runs, and returns its result. Returns `undefined` if either throws.
 */
export function withProbe(place: Place, descriptor: Descriptor | undefined, observe: () => unknown): unknown {
  const before = place.read();
  try {
    place.write(descriptor);
    return observe();
  } catch {
    return undefined;
  } finally {
    if (!isSameDescriptor(place.read(), before)) place.write(before);
  }
}

/** True if `target[key]` reads its value from `place`. */
export function isSourceOf(place: Place, target: object, key: PropertyKey): boolean {
  // A Proxy may cache the first value that it returns, and that must not be the marker.
  if (isProxy(target) !== false && place.owner !== target) tryGet(target, key);
  return withProbe(place, place.createDescriptor(PROBE), () => get(target, key)) === PROBE;
}
