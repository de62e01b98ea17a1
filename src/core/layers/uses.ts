// What a fake stands for on a member. It is decided once, when the fake is put there.

import type { Descriptor } from '../../base/descriptor.js';
import type { Kind } from '../calls/fake.js';

export interface Use {
  /** What it is asked about. */
  readonly kind: Kind | undefined;
  /** The fakes that it stacks with. */
  readonly list: 'fakes' | 'getters' | 'setters';
  /** A dummy function is not enough: the member must be an accessor while the fake is in place. */
  readonly needsAccessor: boolean;
  /** It gets calls even if the member is no function. */
  readonly makesCallable: boolean;
}

/** The calls of a function, as nearly every fake does. */
const CALLS: Use = { kind: 'call', list: 'fakes', needsAccessor: false, makesCallable: false };
/** `on: 'call'`: calls, whatever the member is or becomes. */
const FORCED_CALLS: Use = { ...CALLS, makesCallable: true };
/** The same on a plain value, which must stay so to the code of other isolates. */
const CALLS_OF_A_VALUE: Use = { ...FORCED_CALLS, needsAccessor: true };
/** The reads of a value. */
const READS: Use = { kind: 'get', list: 'fakes', needsAccessor: true, makesCallable: false };
/** Over a getter: calls or reads, as the first read shows. */
const UNDECIDED: Use = { ...READS, kind: undefined };
/** `on: 'get'`: it serves the newer fakes as a getter would. */
export const GETTER: Use = { ...READS, list: 'getters' };
/** `on: 'set'`. */
export const SETTER: Use = { ...READS, kind: 'set', list: 'setters' };

/** `shown` is the member beneath the fakes, or nothing where a fake serves it. `isFixed`: its place takes no accessor. */
export function useOf(on: Kind | undefined, shown: Descriptor | undefined, isFixed: boolean): Use {
  if (on === 'get') return GETTER;
  if (on === 'set') return SETTER;
  const isComputed = !shown || shown.get !== undefined;
  const isFunction = typeof shown?.value === 'function';
  if (on === 'call') return isComputed || isFunction || isFixed ? FORCED_CALLS : CALLS_OF_A_VALUE;
  if (isComputed) return UNDECIDED;
  return isFunction ? CALLS : READS;
}
