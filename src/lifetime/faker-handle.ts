import { type CallSite, callSite } from '../base/call-site.js';
import { define, serving } from '../base/descriptor.js';
import { FakerError } from '../base/errors.js';
import { isUnderWay } from '../calls/dispatch.js';
import type { Fake } from '../calls/fake.js';
import type { CallRecord } from '../calls/record.js';
import { settleDoubt } from '../calls/warning.js';
import { spyFor } from '../hosts/index.js';
import type { Installation } from '../layers/installation.js';
import type { Beneath } from '../layers/put-fake.js';
import { BaseHandle } from './handle.js';
import { verify } from './verify.js';

/** A fake that is in place, and has no handle yet. */
export interface Installed {
  readonly installation: Installation;
  readonly fake: Fake;
  readonly beneath: Beneath;
}

/** The handle that `faker` returns: beyond ending the fake, it shows its calls and what lies beneath. */
export class FakerHandle extends BaseHandle {
  readonly calls: CallRecord[];
  readonly #fake: Fake;
  readonly #beneath: Beneath;
  #spy: unknown = undefined;

  constructor({ installation, fake, beneath }: Installed) {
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
    this.#fake = fake;
    this.#beneath = beneath;
  }

  get original(): unknown {
    return this.#beneath(this);
  }

  get spy(): unknown {
    const { log, settings } = this.#fake;
    // A spy with no calls would pass `not.toHaveBeenCalled()`.
    if (!settings.record) {
      throw new FakerError('INVALID_ARGUMENT', `${this.label} has no spy, since it keeps no calls. Set record: true.`);
    }
    this.#spy ??= spyFor(this.label, callsOf(this.#fake), () => log.orders(), isUnderWay);
    return this.#spy;
  }

  /** Bound like `restore`, so that it can be passed to a hook. */
  get clear(): () => void {
    return () => this.#fake.log.clear();
  }
}

/** A test that reads the calls judges them itself, also where it expects none. */
function callsOf(fake: Fake): CallRecord[] {
  fake.excused = true;
  return fake.log.records;
}

function retire(fake: Fake, site: CallSite | undefined): void {
  try {
    if (site) verify(fake, site);
  } finally {
    fake.end();
    settleDoubt(fake);
  }
}
