// Getters and proxies are opaque, so only trying it tells where a member is stored.

import { type Descriptor, isSameDescriptor } from '../base/descriptor.js';
import { get } from '../base/primordials.js';
import { tryGet } from '../base/values.js';
import type { Place } from '../core/places/place.js';
import { isProxy } from '../hosts/runtime/current-host.js';

/** Text, since some proxies bind or wrap the functions that they serve. */
export const PROBE = 'fakethrough probe';

/** Puts `descriptor` in `place` for a moment, and returns what `look` sees, or nothing if either fails. */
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

/** Whether `target[key]` follows `place`. */
export function isSourceOf(place: Place, target: object, key: PropertyKey): boolean {
  // A Proxy may keep the first value that it serves, which must not be the probe.
  if (isProxy(target) !== false && place.owner !== target) tryGet(target, key);
  return withProbe(place, place.createDescriptor(PROBE), () => get(target, key)) === PROBE;
}
