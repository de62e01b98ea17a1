import { type CallSite, callSite } from '../base/call-site.js';
import { append, keysOfMap, SafeMap } from '../base/collections.js';
import { define, serving } from '../base/descriptor.js';
import { FakerError } from '../base/errors.js';
import type { Fake } from '../core/calls/fake.js';
import type { CallRecord } from '../core/calls/record.js';
import { settleDoubt } from '../core/calls/warning.js';
import { Installation } from '../core/layers/installation.js';
import type { Beneath } from '../core/layers/put-fake.js';
import { adopt, BaseHandle, restoreTogether } from '../core/lifetime/handle.js';
import { openScope } from '../core/lifetime/scope.js';
import { verify } from '../core/lifetime/verify.js';
import { argsOf, callsOf, spyFor } from './mock-state.js';

/** Puts a fake on the places that were found for a member. */
export type Put = (installation: Installation, fake: Fake) => Beneath;

/** A fake that is in place, and has no handle yet. */
export interface Installed {
  readonly installation: Installation;
  readonly fake: Fake;
  readonly beneath: Beneath;
  readonly put: Put;
}

/** The handle that `faker` returns: beyond ending the fake, it shows its calls and what lies beneath. */
export class FakerHandle extends BaseHandle {
  readonly calls: CallRecord[];
  readonly #installed: Installed;
  #spy: unknown = undefined;
  /** The fakes that `answer` has put on top, which end with this one. */
  #answers: Map<BaseHandle, true> | undefined = undefined;

  constructor(installed: Installed) {
    const { installation, fake } = installed;
    super(fake.label, installation);
    const site = fake.settings.verify ? callSite() : undefined;
    installation.afterwards(() => retire(fake, site));
    this.calls = fake.log.records;
    if (site)
      define(
        this,
        'calls',
        serving(() => callsOf(fake), undefined, true),
      );
    this.#installed = installed;
  }

  get original(): unknown {
    return this.#installed.beneath(this);
  }

  get args(): unknown[][] {
    return argsOf(this.#installed.fake);
  }

  get spy(): unknown {
    this.#spy ??= spyFor(this.#installed.fake);
    return this.#spy;
  }

  /** Bound like `restore`, so that it can be passed to a hook. */
  get clear(): () => void {
    return () => this.#installed.fake.log.clear();
  }

  get answer(): (...given: unknown[]) => FakerHandle {
    return (...given) => {
      if (this.active && given.length > 0) return this.#putAbove(given[0]);
      const fault = this.active
        ? 'needs a fake or an answer for answer()'
        : 'has ended, so it takes no answer. Make a new fake';
      throw new FakerError('INVALID_ARGUMENT', `${this.label} ${fault}.`);
    };
  }

  #putAbove(answer: unknown): FakerHandle {
    const { installation: own, put } = this.#installed;
    const fake = this.#installed.fake.above(answer);
    const installation = new Installation(openScope()?.isolate ?? own.isolate);
    const beneath = installation.run(() => put(installation, fake));
    const handle = adopt(new FakerHandle({ installation, fake, beneath, put }));
    this.#answers ??= endingWith(own);
    const answers = this.#answers.set(handle, true);
    append(installation.undo, () => void answers.delete(handle));
    return handle;
  }
}

function endingWith(installation: Installation): Map<BaseHandle, true> {
  const handles = new SafeMap<BaseHandle, true>();
  append(installation.undo, () => restoreTogether(keysOfMap(handles)));
  return handles;
}

function retire(fake: Fake, site: CallSite | undefined): void {
  try {
    if (site) verify(fake, site);
  } finally {
    fake.end();
    settleDoubt(fake);
  }
}
