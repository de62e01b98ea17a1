// Builds the function that `fakeFn` returns. The methods of `fakeObject` and `fakeInstance` are such functions too.

import { isResolves } from '../answers/resolves.js';
import { checkAnswer, Signal } from '../answers/signals.js';
import { dataDescriptor, define } from '../base/descriptor.js';
import { type AnyFunction, construct, ownKeys, SafeString, setPrototypeOf } from '../base/primordials.js';
import { isClass, isFunction, isObject } from '../base/values.js';
import { wrapInPlainFunction } from '../core/calls/dummy.js';
import { Fake, type Settings } from '../core/calls/fake.js';
import { install } from '../core/layers/add-fake.js';
import { UndoLog } from '../core/layers/undo-log.js';
import { StandalonePlace } from '../core/places/standalone.js';
import { FakerHandle } from '../handles/faker-handle.js';
import { FAKE_FN_PROTOTYPE, makeMockFunction } from '../handles/mock-function.js';
import { fakeFnLogs, trackLog } from '../handles/standalone-logs.js';
import type { FakeFnOptions } from '../types.js';
import { DEFAULT_FRAMEWORK_HOOKS, readSettings } from './defaults.js';
import { createFakeInstaller } from './install-fake.js';

/** As with `jest.fn(class {})`, an instance also inherits whatever the test has put on the prototype of the `fakeFn`. */
function constructStandalone(fake: unknown, args: unknown[], original: AnyFunction, newTarget: AnyFunction): unknown {
  const isExtended = newTarget === original && ownKeys(original.prototype).length > 1;
  if (!isExtended || !isFunction(fake) || !isClass(fake))
    return DEFAULT_FRAMEWORK_HOOKS.construct(fake, args, original, newTarget);
  setPrototypeOf(original.prototype, fake.prototype);
  return construct(fake, args, original);
}

const STANDALONE_SETTINGS: Settings = {
  record: true,
  ignoresCall: undefined,
  frameworkHooks: {
    ...DEFAULT_FRAMEWORK_HOOKS,
    construct: constructStandalone,
    // A static of a fake class, such as `EventEmitter.once`, must not hide a method of the `fakeFn`.
    findStaticOwner: (fake, key, original) =>
      key in FAKE_FN_PROTOTYPE && !(key in Function.prototype)
        ? undefined
        : DEFAULT_FRAMEWORK_HOOKS.findStaticOwner(fake, key, original),
  },
  propagate: true,
  strict: true,
  verify: false,
  copies: false,
  on: 'call',
  interceptsOwnCalls: true,
  isStandalone: true,
};

/**
 * Creates a dummy whose original is an empty function. Only the library's own calls ever reach that original. `base` is
 * the prototype that supplies any property the function lacks.
 */
export function makeFakeFn(
  key: PropertyKey,
  label: string,
  answer: unknown,
  { record }: FakeFnOptions,
  base = FAKE_FN_PROTOTYPE,
): AnyFunction {
  checkAnswer(label, answer);
  const fake = new Fake(
    answer,
    { ...STANDALONE_SETTINGS, record: record ?? readSettings(undefined).record },
    key,
    () => label,
  );
  function emptyOriginal(): void {}
  // Express and Mocha tell kinds of callback apart by their `length`.
  define(emptyOriginal, 'length', dataDescriptor(isFunction(answer) ? answer.length : 0, false, false));
  define(emptyOriginal, 'name', dataDescriptor(SafeString(key), false, false));

  const place = new StandalonePlace(emptyOriginal);
  const installer = createFakeInstaller([place], emptyOriginal, key);
  const undoLog = new UndoLog(undefined);
  const handle = new FakerHandle(undoLog.run(() => install(undoLog, fake, installer)));
  const fn = wrapInPlainFunction(place.read()?.value as AnyFunction);
  setPrototypeOf(emptyOriginal, base);
  fakeFnLogs.set(fn, trackLog(fake.log));
  return makeMockFunction(fn, FakerHandle.getControls(handle));
}

/** True if a double should turn `value` into a `fakeFn`. */
export function isFakeOrAnswer(value: unknown): boolean {
  return isFunction(value) || value instanceof Signal || (isObject(value) && isResolves(value));
}

/** An existing `fakeFn` is kept, with its call history and its properties. */
export function toFakeFn(key: PropertyKey, label: string, answer: unknown, options: FakeFnOptions): unknown {
  return fakeFnLogs.has(answer as object) ? answer : makeFakeFn(key, label, answer, options);
}
