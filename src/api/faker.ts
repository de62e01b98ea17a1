import type { Callable, FakeFor } from '../answers/inference.js';
import { callSite } from '../base/call-site.js';
import { badArgument, FakerError, show, suggest } from '../base/errors.js';
import {
  type AnyFunction,
  bare,
  each,
  get,
  getPrototypeOf,
  hasOwn,
  inMode,
  ownKeys,
  quietly,
  SafeMap,
  some,
} from '../base/intrinsics.js';
import { enumerableKeys, isFunction, isKey, isObject, isRecord } from '../base/values.js';
import { dispatch } from '../calls/dispatch.js';
import { ownerOf } from '../calls/dummy.js';
import { Fake } from '../calls/fake.js';
import { settleDoubt } from '../calls/warning.js';
import { reading, valueIn } from '../layers/accessor.js';
import { isEnvironment, nameOf, storesOf } from '../layers/finders.js';
import { Ask } from '../layers/layers.js';
import { memberAt } from '../layers/member.js';
import { assign } from '../layers/put-values.js';
import { FakerHandle, originalBeneath } from '../lifetime/faker-handle.js';
import { Setup } from '../lifetime/handle.js';
import { verify } from '../lifetime/verify.js';
import { registry } from '../places/binding.js';
import { placesHolding } from '../places/holders.js';
import type { Place, Store } from '../places/place.js';
import { REGISTER_HINT } from '../places/refusals.js';
import { OPTIONS, settingsFor } from './configure.js';
import type { FakeHandle, FakerOptions } from './types.js';

/**
 * Puts a dummy in the place of `target[key]`, until the handle is restored. The dummy asks `fake`
 * first. If the fake returns `PASS` or throws, the call or read falls through to the original.
 * Anything but a function is a constant answer.
 *
 * @example
 * using user = faker(os, 'userInfo', () => ({ ...os.userInfo(), username: 'ada' }));
 * using version = faker(process, 'version', 'v99.0.0');
 */
export function faker<Target extends object, Key extends keyof Target>(
  target: Target,
  key: Key,
  fake: FakeFor<Target, Target[Key]>,
  options?: FakerOptions,
): FakeHandle<Target[Key], Target>;
/**
 * Fakes a function in every loaded module and global that holds it.
 *
 * @example
 * using host = faker(os.hostname, () => 'build-box');
 */
export function faker<Original extends Callable>(
  original: Original,
  fake: FakeFor<unknown, Original>,
  options?: FakerOptions,
): FakeHandle<Original>;
export function faker(...given: unknown[]): unknown {
  const target = given[0];
  const key = given[1];
  if (!isObject(target)) throw badArgument('faker()', 'an object or a function as its target', target);
  if (isFunction(target) && !namesMember(target, given)) return fakeFunction(target, key, given[2]);
  if (!isKey(key)) throw badArgument('faker()', "the name of a member, as in faker(os, 'hostname', fake)", key);
  if (given.length < 3) {
    const fix = 'Give a function or a constant answer; PASS to only watch the calls; or undefined if you mean that.';
    throw new FakerError(
      'INVALID_ARGUMENT',
      `Cannot fake ${show(key)}: the third argument, the fake, is missing. ${fix}`,
    );
  }
  return fakeMember(target, key, given[2], given[3]);
}

/** Tells `faker(Date, 'now', fake)` from `faker(os.hostname, 'build-box', options)`. */
function namesMember(target: AnyFunction, given: unknown[]): boolean {
  if (given.length < 2) throw badArgument('faker()', 'a fake as its second argument', undefined);
  const third = given[2];
  if (!isKey(given[1])) return false;
  if (given[1] in target || given.length > 3) return true;
  if (given.length === 2) return false;
  // In doubt it is a misspelt member: that gets an error, where the other reading would fake a whole class.
  const names = isRecord(third) ? enumerableKeys(third) : [];
  return names.length === 0 || some(names, (name) => !hasOwn(OPTIONS, name));
}

function fakeMember(target: object, key: PropertyKey, answer: unknown, options: unknown): FakerHandle {
  const fake = new Fake(answer, settingsFor(options), key, () => `faker(${nameOf(target)}, ${show(key)})`);
  const setup = new Setup();
  const original = setup.run(() => {
    if (!(key in target) && !isEnvironment(target) && get(target, key) === undefined) throw missingKey(target, key);
    const stores = storesOf(setup, ownerOf(target, key));
    const places = (stores[0] as Store).places(key);
    const first = places[0] as Place;
    const needsValue = first.fixed && !isFunction((first.read() ?? first.inherited())?.value);
    return needsValue ? askOnce(setup, stores, first, fake, target) : addAsks(setup, places, fake);
  });
  return finish(setup, fake, original);
}

function fakeFunction(original: AnyFunction, answer: unknown, options: unknown): FakerHandle {
  const places = quietly(() => placesHolding(original));
  if (places.length === 0) {
    const name = original.name || 'anonymous';
    const fix = 'Name its holder, as in faker(holder, key, fake).';
    const flag = registry() ? '' : ` If an ES module or compiled code exports it: ${REGISTER_HINT}.`;
    throw new FakerError(
      'NO_HOLDER',
      `Cannot fake the function ${name}: no loaded module or global holds it. ${fix}${flag}`,
    );
  }
  const key = places[0]?.key;
  const fake = new Fake(answer, settingsFor(options), key, () => `faker(${String(key)})`);
  const setup = new Setup();
  const beneath = setup.run(() => addAsks(setup, places, fake));
  return finish(setup, fake, beneath);
}

type Original = (handle: object) => unknown;

function finish(setup: Setup, fake: Fake, original: Original): FakerHandle {
  const site = fake.settings.verify ? callSite() : undefined;
  setup.afterwards = () => {
    fake.end();
    settleDoubt(fake);
    if (site) verify(fake, site);
  };
  return new FakerHandle(setup, fake.label, fake, original);
}

function addAsks(setup: Setup, places: Place[], fake: Fake): Original {
  for (const place of each(places)) {
    const member = memberAt(place);
    const state = member.shown(member.floor(setup.view));
    // `in` also finds a key that only another isolate has.
    if (!state) throw missingKey(place.holder, place.key as PropertyKey);
    const kind = state.get ? undefined : isFunction(state.value) ? 'call' : 'read';
    setup.keep(member, member.addAsk(setup.view, fake, kind, place.receiver));
  }
  return (handle) => originalBeneath(fake.asks[0] as Ask, handle);
}

/** For a value that cannot run a getter: the fake is asked now, and its answer is put in. */
function askOnce(setup: Setup, stores: Store[], place: Place, fake: Fake, target: object): Original {
  const member = memberAt(place);
  const floor = member.floor(undefined);
  const before = valueIn(member, floor, target);
  let declined = false;
  const call = reading(member, floor, undefined, target, () => {
    declined = true;
    return before;
  });
  const value = inMode('quiet', false, () => dispatch(call, new Ask(undefined, member, fake, 'read', undefined)));
  if (!declined) assign(setup, stores, new SafeMap().set(fake.key, value), bare({}));
  return () => before;
}

function missingKey(target: object, key: PropertyKey): FakerError {
  const names: PropertyKey[] = [];
  for (let holder: object | null = target; holder; holder = getPrototypeOf(holder)) names.push(...ownKeys(holder));
  const onPrototype = isFunction(target) && isObject(target.prototype) && key in target.prototype;
  const hint = onPrototype ? ` Its instances do: use ${nameOf(target)}.prototype as the target.` : suggest(key, names);
  return new FakerError(
    'MISSING_KEY',
    `Cannot fake ${show(key)}: ${nameOf(target)} has no such member.${hint} To add one, use fakeProps().`,
  );
}
