import type { FakesFor } from '../answers/inference.js';
import { append, filter, forEach, some } from '../base/collections.js';
import { findDescriptor } from '../base/descriptor.js';
import { badArgument, FakerError } from '../base/errors.js';
import { hasOwn } from '../base/intrinsics.js';
import { originalOf } from '../base/original.js';
import { enumerableKeys, isFunction, isObject, isRecord } from '../base/values.js';
import type { Settings } from '../core/calls/fake.js';
import { adopt, beginInstallation } from '../core/lifetime/handle.js';
import type { Installed } from '../handles/faker-handle.js';
import { GroupHandle } from '../handles/group-handle.js';
import {
  builtinName,
  defaultOf,
  functionOfComponent,
  isInternal,
  ownCallTest,
  show,
  testProcess,
} from '../hosts/index.js';
import { SHARED_OPTIONS, withDefaults } from './configure.js';
import { nestedFunctions } from './deep.js';
import { membersOf } from './functions.js';
import { installOnMember } from './install.js';
import { nameOf } from './label.js';
import { flag, readOptions } from './options.js';
import { OTHERWISE, refusal } from './otherwise.js';
import type { FakeAllHandle, FakeAllOptions } from './types.js';

const ALL_OPTIONS = {
  ...SHARED_OPTIONS,
  deep: flag,
  otherwise: OTHERWISE,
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
  const { otherwise, deep, ...shared } = given;
  const settings: Settings = { ...withDefaults(shared), on: 'call' };
  const label = (): string => `fakeAll(${nameOf(target)})`;
  const members: Installed[] = [];
  const nested: Installed[] = [];
  const all = beginInstallation();

  all.run(() => {
    const whole = builtinBehind(originalOf(target));
    const held = membersOf(originalOf(target));
    const named = enumerableKeys(fakes);
    const unnamed = filter(
      held,
      ({ key, value }) => isFunction(value) && !hasOwn(fakes, key) && !isInternal(whole, key),
    );
    const inner = deep ? nestedFunctions(originalOf(target), held) : [];
    checkNames(target, unnamed.length + inner.length, named);

    const isOwnCall = ownCallTest(whole);
    const hasLetThrough = (): boolean => some(members, ({ fake }) => fake.passed);
    const put = (holder: object, key: PropertyKey, path?: string): Installed => {
      const isNamed = path === undefined;
      const answer = isNamed
        ? fakes[key]
        : hasOwn(given, 'otherwise')
          ? otherwise
          : refusal(label, path, ' with PASS if it may be real,');
      const member = installOnMember(holder, key, answer, settings);
      append(all.undo, () => member.installation.end());
      // `verify` asks only the named ones to be reached.
      member.fake.excused = !isNamed;
      if (isOwnCall) member.fake.ignores = (thisArg) => isOwnCall(thisArg, isNamed, hasLetThrough);
      return member;
    };
    forEach(inner, ({ holder, key, path }) => append(nested, put(holder, key, path)));
    // The named ones come last, and so are asked first where two names are one variable.
    forEach(unnamed, ({ key }) => append(members, put(target, key, String(key))));
    forEach(named, (key) => append(members, put(target, key)));
  });
  return adopt(new GroupHandle(label, members, nested));
}

/** `target`, or the builtin that it is the namespace of. */
function builtinBehind(target: object): object {
  const module = defaultOf(target);
  return isObject(module) && (builtinName(module) || module === testProcess) ? module : target;
}

function checkNames(target: object, others: number, named: PropertyKey[]): void {
  forEach(named, (key) => {
    const value = findDescriptor(target, key)?.value;
    if (value === undefined || isFunction(value) || functionOfComponent(value)) return;
    throw new FakerError(
      'INVALID_ARGUMENT',
      `Cannot fake ${show(key)}: fakeAll() leaves values. Use faker() or fakeProps() for it.`,
    );
  });
  if (others + named.length > 0) return;
  const hint = isFunction(target) ? ` For its instances, use ${nameOf(target)}.prototype as the target.` : '';
  throw new FakerError('NO_EFFECT', `fakeAll() found no function on ${nameOf(target)}.${hint}`);
}
