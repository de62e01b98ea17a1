// The option `copies`: the variables in which the project's modules keep a function.

import { append, each } from '../base/collections.js';
import { type Descriptor, holding } from '../base/descriptor.js';
import { type AnyFunction, get } from '../base/intrinsics.js';
import { originalOf } from '../base/original.js';
import type { Accessors } from '../base/registry.js';
import { isFunction } from '../base/values.js';
import { callbackFormOf, PROMISIFY } from '../hosts/index.js';
import { Binding, isAssignable, ownVariables } from './binding.js';
import type { Place } from './place.js';

/** A variable that holds `promisify(fn)`. It is read and written as if it held `fn`, so that the same fakes apply. */
class PromisifiedBinding extends Binding {
  constructor(
    accessors: Accessors,
    key: PropertyKey,
    private readonly callbackForm: AnyFunction,
  ) {
    super(accessors, key, undefined);
    this.identity = PROMISIFY;
  }

  override read(): Descriptor | undefined {
    const value = this.holder[0]();
    return holding(value === promiseFormOf(this.callbackForm) ? this.callbackForm : (callbackFormOf(value) ?? value));
  }

  override write(descriptor: Descriptor | undefined): void {
    this.holder[1](promiseFormOf(descriptor?.value) ?? descriptor?.value);
  }
}

function promiseFormOf(value: unknown): unknown {
  return isFunction(value) ? get(value, PROMISIFY) : undefined;
}

export function copiesOf(original: AnyFunction, key: PropertyKey): Place[] {
  const isDue = (value: unknown): boolean => originalOf(value) === original;
  const promiseForm = promiseFormOf(original);
  const isPromiseForm = (value: unknown): boolean => value === promiseForm || isDue(callbackFormOf(value));
  const places: Binding[] = [];
  for (const accessors of each(ownVariables(isDue))) append(places, new Binding(accessors, key, undefined));
  for (const accessors of each(promiseForm && promiseForm !== original ? ownVariables(isPromiseForm) : [])) {
    append(places, new PromisifiedBinding(accessors, key, original));
  }
  for (const place of each(places)) {
    if (isAssignable(place.holder)) continue;
    const fix = 'Declare it with let, or give another name to what is assigned.';
    throw place.refuse(
      'NO_EFFECT',
      `a module keeps it in a const whose name it also assigns to, so that stays locked. ${fix}`,
    );
  }
  return places;
}
