// The handle that `faker` returns: beyond ending the fake, it shows its calls and what lies beneath.

import { isFunction } from '../base/values.js';
import { dispatchBeneath } from '../calls/dispatch.js';
import { disguise } from '../calls/dummy.js';
import type { CallRecord, Fake } from '../calls/fake.js';
import { attemptsOf } from '../calls/self-calls.js';
import { decideKind, reading, valueIn } from '../layers/accessor.js';
import type { Ask } from '../layers/layers.js';
import { BaseHandle, type Setup } from './handle.js';

export class FakerHandle extends BaseHandle {
  readonly calls: CallRecord[];
  readonly #original: (handle: object) => unknown;

  constructor(setup: Setup, describe: () => string, fake: Fake, original: (handle: object) => unknown) {
    super(setup, describe);
    this.calls = fake.calls;
    this.#original = original;
  }

  get original(): unknown {
    return this.#original(this);
  }
}

/** The member as it is beneath `ask`, older fakes included. */
export function originalBeneath(ask: Ask, handle: object): unknown {
  const { layers, fake, view } = ask;
  const floor = layers.floor(view, ask);
  const attempts = attemptsOf(fake);
  const receiver = attempts[0]?.call.thisArg ?? ask.receiver ?? layers.place.holder;
  let value = (): unknown => valueIn(layers, floor, receiver);
  if (!ask.kind) value = decideKind(ask, value);
  if (ask.kind !== 'call') return dispatchBeneath(reading(layers, floor, view, receiver, value), ask);

  const served = value();
  // With nothing to pass through or to note, it is the very function that was there.
  if (!isFunction(served) || (attempts.length === 0 && !layers.askBeneath(ask, floor, view))) return served;
  return disguise(served, (original, given, args, newTarget) => {
    const thisArg = given === handle ? (attempts.length === 1 ? receiver : layers.place.holder) : given;
    return dispatchBeneath(
      { layers, floor, view, kind: 'call', original, thisArg, args, newTarget, site: undefined },
      ask,
    );
  });
}
