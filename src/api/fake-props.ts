import type { Props } from '../answers/inference.js';
import { badArgumentError } from '../base/errors.js';
import { isObject } from '../base/values.js';
import type { Values } from '../core/layers/add-values.js';
import type { UndoLog } from '../core/layers/undo-log.js';
import type { PlaceFinder } from '../core/places/place.js';
import { isMap } from '../hosts/runtime/current-host.js';
import { getFinders } from '../install/finders.js';
import { installValues } from '../install/install-values.js';
import { getTargetName } from '../install/label.js';
import { createMapFinder } from '../objects/map-entry.js';
import type { Handle, PropsOptions } from '../types.js';

/**
 * Sets, adds or deletes (with `REMOVE`) properties of an object or entries of a `Map`, until the handle is restored.
 * The values are assigned unchanged, functions included.
 *
 * @example
 * using windows = fakeProps(process, { platform: 'win32' });
 */
export function fakeProps<Target extends object>(target: Target, values: Props<Target>, options?: PropsOptions): Handle;
export function fakeProps(target: unknown, values: unknown, options?: unknown): Handle {
  if (!isObject(target)) throw badArgumentError('fakeProps()', 'an object or a Map as its target', target);
  const finders = (undoLog: UndoLog): PlaceFinder[] =>
    isMap(target) ? [createMapFinder(target as Values)] : getFinders(undoLog, target);
  return installValues(
    'fakeProps()',
    finders,
    values,
    options,
    (keys) => `fakeProps(${getTargetName(target)}, ${keys})`,
  );
}
