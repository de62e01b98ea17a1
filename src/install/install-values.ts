// The part that `fakeProps` and `fakeEnv` share: validating the arguments and creating the handle.

import { misplacedRestError, REST } from '../answers/signals.js';
import { forEach, keysOfMap, SafeMap, some } from '../base/collections.js';
import { badArgumentError } from '../base/errors.js';
import { get, mapMethods } from '../base/primordials.js';
import { enumerableKeys, isObject, isRecord } from '../base/values.js';
import { addValues, type Values } from '../core/layers/add-values.js';
import type { UndoLog } from '../core/layers/undo-log.js';
import { BaseHandle, beginUndoLog, registerHandle } from '../core/lifetime/handle.js';
import type { PlaceFinder } from '../core/places/place.js';
import { isMap } from '../hosts/runtime/current-host.js';
import type { Handle, PropsOptions } from '../types.js';
import { BOOLEAN_OPTION, readOptions } from './options.js';

const OPTIONS = { snapshot: BOOLEAN_OPTION, clear: BOOLEAN_OPTION };

export function installValues(
  caller: string,
  finders: (undoLog: UndoLog) => PlaceFinder[],
  given: unknown,
  options: unknown,
  label: (keys: string) => string,
): Handle {
  const values = readValues(caller, given);
  const settings = readOptions<PropsOptions>(caller, options, OPTIONS);
  const undoLog = beginUndoLog();
  undoLog.run(() => addValues(undoLog, finders(undoLog), values, settings));
  const keys = keysOfMap(values);
  // The label shares this closure, and must not keep the values alive.
  values.clear();
  return registerHandle(
    new BaseHandle(() => label(`{ ${keys.map((key) => (isObject(key) ? '…' : String(key))).join(', ')} }`), undoLog),
  );
}

function readValues(caller: string, given: unknown): Values {
  const values: Values = new SafeMap();
  if (isMap(given)) mapMethods.forEach(given, (value, key) => values.set(key, value));
  else if (isRecord(given)) forEach(enumerableKeys(given), (key) => values.set(key, get(given, key)));
  else throw badArgumentError(caller, 'its values as an object, like { name: value }, or as a Map', given);
  if (some(keysOfMap(values), (key) => values.get(key) === REST)) throw misplacedRestError();
  return values;
}
