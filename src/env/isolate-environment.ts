// Gives an isolate an environment of its own, which the child processes that it starts inherit.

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
import { childStarters } from './children.js';
import { PrivateEnvironment } from './private-environment.js';

interface Lease {
  readonly environment: PrivateEnvironment;
  readonly installation: UndoLog;
  users: number;
}

const INNER: Settings = { ...BASE_SETTINGS, propagate: false, record: false };

/** By isolate, and by the object that stands for its `process.env`. */
const leases = new SafeWeakMap<object, Lease>();

export function isPrivateEnv(env: object): boolean {
  return leases.has(env);
}

/** The environment of `isolate`. It is made on first use, and lasts until the isolate and `user` have ended. */
export function environmentOf(isolate: Isolate, user: UndoLog): PrivateEnvironment {
  const known = leases.get(isolate);
  return use(known?.users && known.environment.env === testProcess.env ? known : install(isolate), user.steps);
}

function use(lease: Lease, undo: (() => void)[]): PrivateEnvironment {
  lease.users++;
  append(undo, () => --lease.users || lease.installation.undoAll());
  return lease.environment;
}

function install(isolate: Isolate): Lease {
  const installation = new UndoLog(isolate);
  const environment = installation.run(() => {
    // If an outer isolate got its environment later, that would be the newer layer, and would hide this one.
    const { outer } = isolate;
    const around = outer && leases.get(outer);
    if (outer) use(around?.users ? around : install(outer), installation.steps);
    return putInPlace(new PrivateEnvironment(testProcess.env), installation);
  });
  const lease = { environment, installation, users: 0 };
  leases.set(isolate, lease).set(environment.env, lease);
  if (isolate.open) use(lease, isolate.undo);
  return lease;
}

function putInPlace(environment: PrivateEnvironment, installation: UndoLog): PrivateEnvironment {
  const { isolate } = installation;
  forEach(processes, (holder) => {
    const place = new PropertyPlace(holder, 'env', importSync);
    const member = getFakedProperty(place);
    installation.trackLayer(member, member.addValue(isolate, place.createDescriptor(environment.env)));
  });
  forEach(childStarters(), ({ holder, key, correct }) => {
    if (!isObject(holder) || !isFunction(get(holder, key))) return;
    const member = getFakedProperty(new PropertyPlace(holder, key));
    const fake = new Fake(
      (options: never) => correct(options) ?? PASS,
      INNER,
      key,
      () => key,
    );
    installation.trackLayer(member, member.addFake(isolate, fake) as FakeLayer);
  });
  return environment;
}
