import type { FakesFor } from '../answers/inference.js';
import { badArgumentError, FakerError } from '../base/errors.js';
import { enumerableKeys, isObject, isRecord } from '../base/values.js';
import { registerHandle } from '../core/lifetime/handle.js';
import { GroupHandle } from '../handles/group-handle.js';
import { isPromise } from '../hosts/runtime/current-host.js';
import { SHARED_OPTIONS } from '../install/defaults.js';
import { Group } from '../install/group.js';
import { BOOLEAN_OPTION, readOptions } from '../install/options.js';
import { OTHERWISE_OPTION } from '../install/otherwise.js';
import type { FakeAllHandle, FakeAllOptions } from '../types.js';

const ALL_OPTIONS = {
  ...SHARED_OPTIONS,
  deep: BOOLEAN_OPTION,
  otherwise: OTHERWISE_OPTION,
};

/**
 * Fakes every function of an object, an instance, a prototype or a module. The functions named in `fakes` get those
 * fakes. The other functions use `options.otherwise`, or else throw `DECLINED`, so that no real code runs.
 *
 * @example
 * using system = fakeAll(os, { hostname: 'build-box' });
 * assert.throws(() => os.uptime(), { code: 'DECLINED' });
 */
export function fakeAll<Target extends object>(
  target: Target,
  fakes?: FakesFor<Target>,
  options?: FakeAllOptions,
): FakeAllHandle<Target>;
export function fakeAll(target: unknown, fakes: unknown = {}, options?: unknown): unknown {
  if (!isObject(target)) throw badArgumentError('fakeAll()', 'an object or a module as its target', target);
  if (!isRecord(fakes)) throw badArgumentError('fakeAll()', 'its fakes as an object, like { name: fake }', fakes);
  if (isPromise(target) && enumerableKeys(fakes).length === 0) {
    throw new FakerError(
      'INVALID_ARGUMENT',
      "fakeAll() got a promise. For a module, await it: fakeAll(await import('…')).",
    );
  }
  const group = new Group(target, readOptions<FakeAllOptions>('fakeAll()', options, ALL_OPTIONS));
  group.undoLog.run(() => group.install(fakes));
  return registerHandle(new GroupHandle(group.label, group.installedByKey, group.all));
}
