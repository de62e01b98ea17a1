import type { FakesFor } from '../answers/inference.js';
import { REMOVE } from '../answers/signals.js';
import { append, each, filter } from '../base/collections.js';
import { findDescriptor } from '../base/descriptor.js';
import { badArgument, FakerError } from '../base/errors.js';
import { type AnyFunction, hasOwn } from '../base/intrinsics.js';
import { originalOf } from '../base/original.js';
import { quietly } from '../base/quiet.js';
import { enumerableKeys, isFunction, isObject, isRecord } from '../base/values.js';
import { describeUse } from '../calls/decline.js';
import type { Fake } from '../calls/fake.js';
import { show } from '../hosts/index.js';
import type { Installed } from '../lifetime/faker-handle.js';
import { GroupHandle } from '../lifetime/group-handle.js';
import { adopt, beginInstallation } from '../lifetime/handle.js';
import { functionKeys } from '../places/functions.js';
import { SHARED_OPTIONS, withDefaults } from './configure.js';
import { installOnMember } from './install.js';
import { nameOf } from './label.js';
import { readOptions } from './options.js';
import type { FakeAllHandle, FakeAllOptions } from './types.js';

const ALL_OPTIONS = {
  ...SHARED_OPTIONS,
  otherwise: { wanted: 'a fake or an answer', accepts: (value: unknown) => value !== REMOVE },
};

/**
 * Fakes every function of an object, an instance, a prototype or a module at once. Those named in `fakes`
 * get their fake. The others get `options.otherwise`, or else throw `DECLINED`, so that nothing real runs.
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
  if (!isObject(target)) throw badArgument('fakeAll()', 'an object or a module as its target', target);
  if (!isRecord(fakes)) throw badArgument('fakeAll()', 'its fakes as an object, like { name: fake }', fakes);
  const given = readOptions<FakeAllOptions>('fakeAll()', options, ALL_OPTIONS);
  const { otherwise, ...shared } = given;
  const settings = withDefaults(shared);
  const label = (): string => `fakeAll(${nameOf(target)})`;
  const members: Installed[] = [];
  const all = beginInstallation();

  all.run(() => {
    const named = enumerableKeys(fakes);
    const keys = functionKeys(originalOf(target));
    checkNames(target, keys, named);
    const put = (key: PropertyKey, answer: unknown): Fake => {
      const member = append(members, installOnMember(target, key, answer, { ...settings, on: 'call' }));
      append(all.undo, () => member.installation.end());
      return member.fake;
    };
    // The named ones come last, and so are asked first where two names are one variable.
    for (const key of each(filter(keys, (key) => !hasOwn(fakes, key)))) {
      const fake = put(key, hasOwn(given, 'otherwise') ? otherwise : refusal(label, key));
      // `verify` asks only the named ones to be reached.
      fake.excused = true;
    }
    for (const key of each(named)) put(key, fakes[key]);
  });
  return adopt(new GroupHandle(label, members));
}

function checkNames(target: object, keys: PropertyKey[], named: PropertyKey[]): void {
  for (const key of each(named)) {
    const value = findDescriptor(target, key)?.value;
    if (value === undefined || isFunction(value)) continue;
    throw new FakerError(
      'INVALID_ARGUMENT',
      `Cannot fake ${show(key)}: fakeAll() leaves values. Use faker() or fakeProps() for it.`,
    );
  }
  if (keys.length + named.length > 0) return;
  const hint = isFunction(target) ? ` For its instances, use ${nameOf(target)}.prototype as the target.` : '';
  throw new FakerError('NO_EFFECT', `fakeAll() found no function on ${nameOf(target)}.${hint}`);
}

function refusal(label: () => string, key: PropertyKey): AnyFunction {
  return (...args) => {
    const call = quietly(() => `${label()} has no fake for ${describeUse(String(key), { kind: 'call', args })}`);
    throw new FakerError(
      'DECLINED',
      `${call}. Name it among the fakes, with PASS if it may be real, or give the option otherwise.`,
    );
  };
}
