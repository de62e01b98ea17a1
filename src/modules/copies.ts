// Implements the option `copies`, which finds references to a function in the top-level bindings of project modules.

import { getFramesOutsideLibrary } from '../base/call-site.js';
import { append, concat, forEach } from '../base/collections.js';
import { type Descriptor, dataDescriptor } from '../base/descriptor.js';
import { FakerError } from '../base/errors.js';
import { getOriginal } from '../base/original.js';
import { type AnyFunction, get } from '../base/primordials.js';
import type { InstrumentedModule } from '../base/registry.js';
import { isFunction, readWithoutReplacing } from '../base/values.js';
import type { Fake } from '../core/calls/fake.js';
import type { Place } from '../core/places/place.js';
import { getCallbackForm, PROMISIFY } from '../hosts/runtime/node-promisify.js';
import { addMissingPlaces } from './aliases.js';
import { Binding } from './binding.js';
import { getMissingSetupHint } from './errors.js';
import { isLiveImport } from './import-bindings.js';
import { listInstrumentedModules, readBinding } from './instrumented.js';

/** A binding that holds `promisify(fn)`. It is read and written as if it held `fn`, so that the same fakes apply. */
class PromisifiedBinding extends Binding {
  constructor(
    module: InstrumentedModule,
    position: number,
    key: PropertyKey,
    private readonly callbackForm: AnyFunction,
  ) {
    super(module, position, key);
    this.identity = `promisified ${position}`;
  }

  override read(): Descriptor | undefined {
    const value = super.read()?.value;
    return dataDescriptor(
      value === getPromiseForm(this.callbackForm) ? this.callbackForm : (getCallbackForm(value) ?? value),
    );
  }

  override write(descriptor: Descriptor | undefined): void {
    super.write(dataDescriptor(getPromiseForm(descriptor?.value) ?? descriptor?.value));
  }
}

function getPromiseForm(value: unknown): unknown {
  return isFunction(value) ? get(value, PROMISIFY) : undefined;
}

/** The file that creates the fake counts as a test, and a test's references to the function stay real. */
function isCaller({ url, isTest }: InstrumentedModule, frame: string): boolean {
  return !isTest && frame.includes(`${url.replace(/^file:\/\//, '')}:`);
}

export function findCapturedReferences(original: AnyFunction, key: PropertyKey): Place[] {
  const promiseForm = getPromiseForm(original);
  const hasPromiseForm = !!promiseForm && promiseForm !== original;
  const caller = getFramesOutsideLibrary()[0] ?? '';
  const places: Binding[] = [];
  forEach(listInstrumentedModules(), (module) => {
    if (module.firstCopy >= module.count || isCaller(module, caller)) return;
    for (let position = module.firstCopy; position < module.count; position++) {
      const value = readBinding(module, position);
      if (getOriginal(value) === original) {
        if (!isLiveImport(module, position)) append(places, new Binding(module, position, key));
      } else if (hasPromiseForm && (value === promiseForm || getOriginal(getCallbackForm(value)) === original)) {
        append(places, new PromisifiedBinding(module, position, key, original));
      }
    }
  });
  forEach(places, (place) => {
    if (place.isAssignable) return;
    const fix = 'Declare that variable with let, or remove the assignment.';
    throw place.createError(
      'NO_EFFECT',
      `${place.owner.url} stores it in a const that it also assigns to, so the option copies cannot change it. ${fix}`,
    );
  });
  return places;
}

/**
 * With the option `copies`, returns `places` and every captured reference to their function.
 * Otherwise returns `places`.
 */
export function addCapturedReferences(places: Place[], fake: Fake): Place[] {
  if (!fake.settings.copies) return places;
  requireInstrumentation();
  const first = places[0] as Place;
  const visible = first.read() ?? first.inherited();
  const original = getOriginal(
    visible?.get ? readWithoutReplacing(first.owner, first.key as PropertyKey) : visible?.value,
  );
  if (!isFunction(original)) return places;
  const all = concat(places);
  addMissingPlaces(all, findCapturedReferences(original, fake.key as PropertyKey));
  return all;
}

export function requireInstrumentation(): void {
  const setupHint = getMissingSetupHint();
  if (setupHint)
    throw new FakerError('NEEDS_REGISTER', `The option copies works only on instrumented modules. ${setupHint}.`);
}
