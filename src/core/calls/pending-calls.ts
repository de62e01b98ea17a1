// Tracks the calls for which an async fake has not settled yet.
// Thousands may overlap, so no operation here loops over all of them.

import { append, concat, findFirstKey, forEach, keysOfMap, SafeMap } from '../../base/collections.js';
import type { DummyCall, FakeCall } from './call.js';

/** A trie keyed by the receiver and the arguments. Its leaves hold the calls. */
type Branch = Map<unknown, Branch>;

export class PendingCalls {
  /** Maps each call to its sequence number. */
  private readonly calls: Map<FakeCall, number> = new SafeMap();
  private count = 0;
  /** Built at the first lookup. */
  private tree: Branch | undefined = undefined;
  /** Maps each error from the original to the number of the newest call that could have caused it. */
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

  /** Stops tracking a call. If `thrown` may have come from the original, it is marked as such on `fakeCall`. */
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

  /** Returns a function that attributes an error from the original to the calls that are pending now. */
  createErrorRecorder(): (error: unknown) => void {
    const { count, failures } = this;
    return (error) => void (this.size > 0 && (failures.get(error) ?? 0) < count && failures.set(error, count));
  }

  /** Returns the pending call with the same receiver and arguments as `call`, if there is exactly one. */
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
