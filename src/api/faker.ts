import type { Callable, FakedSignature, FakeFor, KeyOrFake } from '../answers/inference.js';
import { withFakesBypassed } from '../base/bypass.js';
import { filter, some } from '../base/collections.js';
import { badArgumentError, FakerError } from '../base/errors.js';
import { getOriginal } from '../base/original.js';
import { type AnyFunction, hasOwn } from '../base/primordials.js';
import { enumerableKeys, isFunction, isKey, isObject, isRecord } from '../base/values.js';
import { type AccessKind, Fake } from '../core/calls/fake.js';
import { install } from '../core/layers/add-fake.js';
import { beginUndoLog, registerHandle } from '../core/lifetime/handle.js';
import { FakerHandle } from '../handles/faker-handle.js';
import { findRenderFunction } from '../hosts/frameworks/react.js';
import { formatValue } from '../hosts/runtime/current-host.js';
import { FAKER_OPTIONS, readSettings } from '../install/defaults.js';
import { createFakeInstaller, installOnProperty } from '../install/install-fake.js';
import { addCapturedReferences } from '../modules/copies.js';
import { getMissingSetupHint } from '../modules/errors.js';
import { findPlacesWithFunction, WholeExport } from '../modules/search.js';
import type { FakeHandle, FakerOptions } from '../types.js';

/**
 * Fakes a function in every loaded module and global that exports or contains it.
 *
 * @example
 * using host = faker(os.hostname, () => 'build-box');
 */
export function faker<Original extends object>(
  original: Original extends Callable ? Original : 'a function, or else pass a fake as the third argument',
  fake: FakeFor<unknown, Original>,
): FakeHandle<Original>;
// The two overloads take different numbers of arguments, so a type error mentions only the overload that was meant.
/**
 * Replaces `target[key]` with a dummy until the handle is restored. The dummy calls `fake` first. If the fake returns
 * `PASS` or throws, the call falls through to the original. A `fake` that is not a function is a constant result.
 *
 * @example
 * using user = faker(os, 'userInfo', () => ({ ...os.userInfo(), username: 'ada' }));
 * using version = faker(process, 'version', 'v99.0.0');
 */
export function faker<
  Target extends object,
  Key extends KeyOrFake<Target>,
  On extends AccessKind | undefined = undefined,
>(
  target: Target,
  key: Key,
  fake: [Key] extends [keyof Target] ? FakeFor<Target, FakedSignature<Target[Key], On>> : FakerOptions | undefined,
  options?: FakerOptions<On>,
): [Key] extends [keyof Target] ? FakeHandle<Target[Key], Target, FakedSignature<Target[Key], On>> : FakeHandle<Target>;
export function faker(...given: unknown[]): unknown {
  const target = given[0];
  const key = given[1];
  if (!isObject(target)) throw badArgumentError('faker()', 'an object or a function as its target', target);
  if (isFunction(target) && !isPropertyForm(target, given)) return fakeFunction(target, key, given[2]);
  const component = isFunction(key) && findRenderFunction(target);
  if (component)
    return registerHandle(
      new FakerHandle(installOnProperty({ component: target }, 'component', key, readSettings(given[2]))),
    );
  if (!isKey(key))
    throw badArgumentError('faker()', "a property name as its second argument, as in faker(os, 'hostname', fake)", key);
  if (given.length < 3) {
    const fix =
      'Pass a function or a return value. Pass PASS to only record the calls, or undefined to return undefined.';
    throw new FakerError(
      'INVALID_ARGUMENT',
      `Cannot fake ${formatValue(key)}: the third argument, the fake, is missing. ${fix}`,
    );
  }
  return registerHandle(new FakerHandle(installOnProperty(target, key, given[2], readSettings(given[3]))));
}

/** Tells `faker(Date, 'now', fake)` from `faker(os.hostname, 'build-box', options)`. */
function isPropertyForm(target: AnyFunction, given: unknown[]): boolean {
  if (given.length < 2) throw badArgumentError('faker()', 'a fake as its second argument', undefined);
  const third = given[2];
  if (!isKey(given[1])) return false;
  if (given[1] in target || given.length > 3) return true;
  if (given.length === 2) return false;
  // When in doubt, assume a misspelled key. That gives an error, whereas the other form would fake a whole class.
  const names = isRecord(third) ? enumerableKeys(third) : [];
  return names.length === 0 || some(names, (name) => !hasOwn(FAKER_OPTIONS, name));
}

function fakeFunction(original: AnyFunction, answer: unknown, options: unknown): FakerHandle {
  const places = withFakesBypassed(() => findPlacesWithFunction(original));
  if (places.length === 0) {
    const name = original.name || 'anonymous';
    const fix =
      'Pass the object that has it: faker(object, key, fake). To create a mock function to pass as an argument, use fakeFn().';
    const setupHint = getMissingSetupHint();
    const moduleHint = setupHint ? ` If an ES module or compiled code exports it: ${setupHint}.` : '';
    throw new FakerError(
      'NO_HOLDER',
      `Cannot fake the function ${name}: it was not found in any loaded module or global. ${fix}${moduleHint}`,
    );
  }
  const named = filter(places, (place) => !(place instanceof WholeExport) && place.owner !== getOriginal(original));
  const key = named[0]?.key ?? (original.name || 'anonymous');
  const fake = new Fake(answer, readSettings(options), key, () => `faker(${String(key)})`);
  if (fake.settings.on && fake.settings.on !== 'call') {
    throw new FakerError(
      'INVALID_ARGUMENT',
      `The option on: '${fake.settings.on}' works only on a property. Write faker(target, key, fake, options).`,
    );
  }
  const undoLog = beginUndoLog();
  return undoLog.run(() => {
    const installer = createFakeInstaller(addCapturedReferences(places, fake), original, key as string);
    return registerHandle(new FakerHandle(install(undoLog, fake, installer)));
  });
}
