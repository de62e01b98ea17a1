// The calls for which a fake has returned a promise that has not settled. Thousands may overlap, so nothing here
// visits them all for each.

import { append, concat, findFirstKey, forEach, keysOfMap, SafeMap } from '../../base/collections.js';
import type { DummyCall, FakeCall } from './call.js';

/** A tree over the receiver and the arguments. Its leaves list the calls. */
type Branch = Map<unknown, Branch>;

export class PendingCalls {
  /** Each with its number, which grows. */
  private readonly calls: Map<FakeCall, number> = new SafeMap();
  private count = 0;
  /** Made when a call is first looked up. */
  private tree: Branch | undefined = undefined;
  /** For each error that came from beneath the fake: the number of the newest call that may have caused it. */
  private readonly failures: Map<unknown, number> = new SafeMap();

  get size(): number {
    return this.calls.size;
  }

  get oldest(): FakeCall | undefined {
    return findFirstKey(this.calls);
  }

  add(fakeCall: FakeCall): void {
    this.calls.set(fakeCall, ++this.count);
    if (this.tree) this.index(fakeCall);
  }

  /** `thrown` joins the failures of `asked` if it may have come from beneath. */
  remove(fakeCall: FakeCall, thrown: { cause: unknown } | undefined): void {
    const { calls, failures } = this;
    if (thrown && (failures.get(thrown.cause) ?? 0) >= (calls.get(fakeCall) as number))
      addErrorFromOriginal(fakeCall, thrown.cause);
    calls.delete(fakeCall);
    if (this.tree) this.getLeaf(fakeCall.call, fakeCall.position.owner).delete(fakeCall);
    if (calls.size > 0) return;
    this.tree = undefined;
    failures.clear();
  }

  /** Returns the step that blames an error on the calls that are waiting now. */
  createErrorRecorder(): (error: unknown) => void {
    const { count, failures } = this;
    return (error) => void (this.size > 0 && (failures.get(error) ?? 0) < count && failures.set(error, count));
  }

  /** The call with the same receiver and arguments as `call`, if there is only one. */
  findOnlyMatch(call: DummyCall, owner: object): FakeCall | undefined {
    if (!this.tree) forEach(keysOfMap(this.calls), (fakeCall) => this.index(fakeCall));
    const leaf = this.getLeaf(call, owner);
    return leaf.size === 1 ? (findFirstKey(leaf) as FakeCall) : undefined;
  }

  private index(fakeCall: FakeCall): void {
    this.getLeaf(fakeCall.call, fakeCall.position.owner).set(fakeCall, this.tree as Branch);
  }

  private getLeaf({ kind, newTarget, thisArg, args }: DummyCall, owner: object): Branch {
    this.tree ??= new SafeMap();
    let branch = this.tree;
    forEach(concat([kind, newTarget, thisArg ?? owner, args.length], args), (key) => {
      if (!branch.has(key)) branch.set(key, new SafeMap());
      branch = branch.get(key) as Branch;
    });
    return branch;
  }
}

export function addErrorFromOriginal(fakeCall: FakeCall, error: unknown): void {
  fakeCall.errorsFromOriginal ??= [];
  append(fakeCall.errorsFromOriginal, error);
}
