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

  add(asked: FakeCall): void {
    this.calls.set(asked, ++this.count);
    if (this.tree) this.index(asked);
  }

  /** `thrown` joins the failures of `asked` if it may have come from beneath. */
  remove(asked: FakeCall, thrown: { cause: unknown } | undefined): void {
    const { calls, failures } = this;
    if (thrown && (failures.get(thrown.cause) ?? 0) >= (calls.get(asked) as number))
      addErrorFromOriginal(asked, thrown.cause);
    calls.delete(asked);
    if (this.tree) this.getLeaf(asked.call, asked.position.holder).delete(asked);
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
  findOnlyMatch(call: DummyCall, holder: object): FakeCall | undefined {
    if (!this.tree) forEach(keysOfMap(this.calls), (asked) => this.index(asked));
    const leaf = this.getLeaf(call, holder);
    return leaf.size === 1 ? (findFirstKey(leaf) as FakeCall) : undefined;
  }

  private index(asked: FakeCall): void {
    this.getLeaf(asked.call, asked.position.holder).set(asked, this.tree as Branch);
  }

  private getLeaf({ kind, newTarget, thisArg, args }: DummyCall, holder: object): Branch {
    this.tree ??= new SafeMap();
    let branch = this.tree;
    forEach(concat([kind, newTarget, thisArg ?? holder, args.length], args), (key) => {
      if (!branch.has(key)) branch.set(key, new SafeMap());
      branch = branch.get(key) as Branch;
    });
    return branch;
  }
}

export function addErrorFromOriginal(asked: FakeCall, error: unknown): void {
  asked.errorsFromOriginal ??= [];
  append(asked.errorsFromOriginal, error);
}
