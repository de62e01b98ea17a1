// Adds a fake to every place in which a property is stored.

import { withBypassSetTo } from '../../base/bypass.js';
import { append, forEach, map, SafeMap } from '../../base/collections.js';
import { getOriginal } from '../../base/original.js';
import { type AnyFunction, withNullPrototype } from '../../base/primordials.js';
import { isFunction, readWithoutReplacing } from '../../base/values.js';
import type { Fake } from '../calls/fake.js';
import type { Place, PlaceFinder } from '../places/place.js';
import { addValues } from './add-values.js';
import { type AliasedPlace, addAliasGroup } from './alias-groups.js';
import { type FakedProperty, getFakedProperty } from './faked-property.js';
import { FakeLayer } from './layers.js';
import { getOriginalForHandle } from './original.js';
import { PropertyRead } from './reading.js';
import type { UndoLog } from './undo-log.js';

/**
 * Computes `handle.original`.
 * A call like `handle.original()` uses the receiver of the fake's call instead of the handle.
 */
export type GetOriginal = (handle: object) => unknown;

/** Returns `undefined` if the caller cannot see the property, as when only another isolate has it. */
export function addFake(undoLog: UndoLog, places: Place[], fake: Fake): GetOriginal | undefined {
  const properties = map(places, getFakedProperty);
  if (properties.length > 1 || fake.settings.copies) aliasPlaces(undoLog, properties, fake);
  for (let index = 0; index < properties.length; index++) {
    const property = properties[index] as FakedProperty;
    const layer = property.addFake(undoLog.isolate, fake);
    if (!layer) return undefined;
    undoLog.trackLayer(property, layer);
  }
  return (handle) => getOriginalForHandle(fake.positions[0] as FakeLayer, handle);
}

/** Puts the properties that hold the same function as the first into one alias group. */
function aliasPlaces(undoLog: UndoLog, properties: FakedProperty[], { settings }: Fake): void {
  if (settings.on === 'get' || settings.on === 'set') return;
  const places: AliasedPlace[] = [];
  let original: AnyFunction | undefined;
  forEach(properties, (property) => {
    const { layers } = property;
    const source = layers.getTopValue(undoLog.isolate);
    const visible = layers.visible(source);
    // Avoid running a getter if an earlier place has already given us the function.
    const wrapped = visible?.get
      ? (original ?? readWithoutReplacing(layers.place.owner, layers.place.key as PropertyKey))
      : visible?.value;
    if (!isFunction(wrapped)) return;
    original ??= getOriginal(wrapped);
    if (getOriginal(wrapped) === original) append(places, { source, wrapped, update: () => rewritePlace(property) });
  });
  if (original) append(undoLog.steps, addAliasGroup(original, places, settings.copies));
}

function rewritePlace(property: FakedProperty): void {
  if (!property.isFaked) return;
  property.detectOutsideChange();
  property.update();
}

/**
 * For a place that cannot hold a getter, such as an environment variable: calls the fake once and stores its result.
 */
export function addAnswerAsValue(
  undoLog: UndoLog,
  finders: PlaceFinder[],
  place: Place,
  fake: Fake,
  target: object,
): GetOriginal {
  const { layers } = getFakedProperty(place);
  const propertyRead = new PropertyRead(layers.getTopValue(undefined), undefined, target);
  const before = propertyRead.readOriginal();
  let fellThrough = false;
  const call = propertyRead.createCall(propertyRead.bottom, () => {
    fellThrough = true;
    return before;
  });
  const value = withBypassSetTo(false, () => call.start(new FakeLayer(undefined, layers, fake, 'get', undefined)));
  if (!fellThrough) addValues(undoLog, finders, new SafeMap().set(fake.key, value), withNullPrototype({}));
  return () => before;
}

/** Adds a fake to the places that were found for a property. `handle.answer()` uses it again for further fakes. */
export type Installer = (undoLog: UndoLog, fake: Fake) => GetOriginal;

/** A fake that is installed, but has no handle yet. */
export interface Installed {
  readonly undoLog: UndoLog;
  readonly fake: Fake;
  readonly getOriginalValue: GetOriginal;
  readonly installer: Installer;
}

export function install(undoLog: UndoLog, fake: Fake, installer: Installer): Installed {
  return { undoLog, fake, installer, getOriginalValue: installer(undoLog, fake) };
}
