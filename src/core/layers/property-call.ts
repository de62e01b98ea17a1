import type { CallSite } from '../../base/call-site.js';
import type { AnyFunction } from '../../base/primordials.js';
import type { DummyCall, FakeCall } from '../calls/call.js';
import type { CallLog } from '../calls/call-log.js';
import { dispatch } from '../calls/dispatch.js';
import { invoke } from '../calls/dummy.js';
import type { AccessKind, Fake } from '../calls/fake.js';
import type { Isolate } from './isolate.js';
import type { FakeLayer, Stack } from './layers.js';

/** A call, read or assignment that works through the fakes of `stack` that `isolate` can see. */
export class PropertyCall implements DummyCall {
  latestFakeCall: FakeCall | undefined = undefined;
  outer: DummyCall | undefined = undefined;
  skippedLog: CallLog | undefined = undefined;
  site: CallSite | undefined = undefined;

  constructor(
    private readonly stack: Stack,
    private readonly isolate: Isolate | undefined,
    readonly kind: AccessKind,
    readonly original: AnyFunction,
    readonly thisArg: unknown,
    readonly args: unknown[],
    readonly newTarget: AnyFunction | undefined,
  ) {}

  /** Tries the fakes, starting at `top`. */
  start(top: FakeLayer | undefined): unknown {
    const first = this.findFirstMatching(top);
    return first ? dispatch(this, first) : invoke(this.original, this.thisArg, this.args, this.newTarget);
  }

  nextPosition(layer: FakeLayer): FakeLayer | undefined {
    // After a fake with `on: 'get'`, `original` reads the property again, and that read tries the older fakes.
    if (layer.list === 'getters') return undefined;
    return this.findFirstMatching(this.stack.nextOlder(layer, this.isolate));
  }

  findPosition(fake: Fake, top: FakeLayer): FakeLayer | undefined {
    return this.stack.findPosition(fake, top);
  }

  private findFirstMatching(top: FakeLayer | undefined): FakeLayer | undefined {
    let layer = top;
    while (layer && this.shouldSkip(layer)) layer = this.stack.nextOlder(layer, this.isolate);
    return layer;
  }

  /** True if the fake is for another kind of access or another receiver, or if it ignores this caller. */
  private shouldSkip({ kind, receiver, fake }: FakeLayer): boolean {
    if ((kind ?? this.kind) !== this.kind || (receiver && receiver !== this.thisArg)) return true;
    return !!fake.settings.ignoresCall?.(this.thisArg);
  }
}
