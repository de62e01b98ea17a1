// Gives an isolate its own `process.env`, which its child processes inherit.

import { PASS } from '../answers/signals.js';
import { append, forEach, SafeWeakMap } from '../base/collections.js';
import { get } from '../base/primordials.js';
import { isFunction, isObject } from '../base/values.js';
import { BASE_SETTINGS } from '../core/calls/conventions.js';
import { Fake, type Settings } from '../core/calls/fake.js';
import { getFakedProperty } from '../core/layers/faked-property.js';
import type { Isolate } from '../core/layers/isolate.js';
import type { FakeLayer } from '../core/layers/layers.js';
import { UndoLog } from '../core/layers/undo-log.js';
import { PropertyPlace } from '../core/places/property.js';
import { processes, testProcess } from '../hosts/runtime/native.js';
import { importSync } from '../modules/import-bindings.js';
import { listSpawnMethods } from './children.js';
import { PrivateEnvironment } from './private-environment.js';

interface SharedEnvironment {
  readonly environment: PrivateEnvironment;
  readonly undoLog: UndoLog;
  users: number;
}

const INTERNAL_SETTINGS: Settings = { ...BASE_SETTINGS, propagate: false, record: false };

/** Keyed both by the isolate and by its `process.env` object. */
const environments = new SafeWeakMap<object, SharedEnvironment>();

export function isPrivateEnv(env: object): boolean {
  return environments.has(env);
}

/**
 * Returns the environment of `isolate`.
 * It is created on first use, and lasts until the isolate and `user` have both ended.
 */
export function getIsolateEnvironment(isolate: Isolate, user: UndoLog): PrivateEnvironment {
  const known = environments.get(isolate);
  return retain(known?.users && known.environment.env === testProcess.env ? known : install(isolate), user.steps);
}

function retain(shared: SharedEnvironment, undo: (() => void)[]): PrivateEnvironment {
  shared.users++;
  append(undo, () => --shared.users || shared.undoLog.undoAll());
  return shared.environment;
}

function install(isolate: Isolate): SharedEnvironment {
  const undoLog = new UndoLog(isolate);
  const environment = undoLog.run(() => {
    // Create the outer isolate's environment first. Created later, it would be the newer layer and would hide this one.
    const { outer } = isolate;
    const outerEnvironment = outer && environments.get(outer);
    if (outer) retain(outerEnvironment?.users ? outerEnvironment : install(outer), undoLog.steps);
    return replaceProcessEnv(new PrivateEnvironment(testProcess.env), undoLog);
  });
  const shared = { environment, undoLog, users: 0 };
  environments.set(isolate, shared).set(environment.env, shared);
  if (isolate.open) retain(shared, isolate.undo);
  return shared;
}

function replaceProcessEnv(environment: PrivateEnvironment, undoLog: UndoLog): PrivateEnvironment {
  const { isolate } = undoLog;
  forEach(processes, (owner) => {
    const place = new PropertyPlace(owner, 'env', importSync);
    const property = getFakedProperty(place);
    undoLog.trackLayer(property, property.addValue(isolate, place.createDescriptor(environment.env)));
  });
  forEach(listSpawnMethods(), ({ owner, key, fixOptions }) => {
    if (!isObject(owner) || !isFunction(get(owner, key))) return;
    const property = getFakedProperty(new PropertyPlace(owner, key));
    const fake = new Fake(
      (options: never) => fixOptions(options) ?? PASS,
      INTERNAL_SETTINGS,
      key,
      () => key,
    );
    undoLog.trackLayer(property, property.addFake(isolate, fake) as FakeLayer);
  });
  return environment;
}
